/** What a date's text depends on besides the date: the day that it is, and the desktop's clock format. */
import GLib from 'gi://GLib';

import { inBackground } from '../platform/errors.js';
import Gio, { callAsync } from '../platform/gio.js';
import { optionalSettings } from '../platform/optional-settings.js';
import { inFlatpak } from '../platform/sandbox.js';
import { Timer } from '../platform/schedule.js';
import { Scope } from '../platform/scope.js';
import { Signal } from '../platform/signal.js';

const SCHEMA = 'org.gnome.desktop.interface';
const KEY = 'clock-format';
const PORTAL = ['org.freedesktop.portal.Desktop', '/org/freedesktop/portal/desktop'] as const;
const PORTAL_SETTINGS = 'org.freedesktop.portal.Settings';
/** In seconds. Timers stand still while the computer sleeps, so one cannot wait for midnight. */
const CHECK_INTERVAL = 60;

export class Clock {
  /** Dates that are on show must be written again. */
  readonly changed = new Signal();
  /** The locale decides, unless the desktop has a setting. */
  has12Hours = !GLib.DateTime.new_utc(2000, 1, 1, 13, 0, 0).format('%X')?.includes('13');
  #day = '';
  #timer: Timer;

  /** A sandbox cannot read the desktop's settings, and asks the portal for them. */
  constructor(scope: Scope, isSandboxed = inFlatpak) {
    this.#timer = new Timer(() => this.#checkDay(), scope);
    this.#checkDay();
    if (isSandboxed) inBackground(this.#followPortal(scope));
    else this.#followSettings(scope);
  }

  #checkDay(): void {
    const now = GLib.DateTime.new_now_local();
    const day = `${now.get_ymd().join()} ${now.get_utc_offset()}`;
    const isNew = day !== this.#day;
    this.#day = day;
    this.#timer.start(Math.ceil((CHECK_INTERVAL - now.get_seconds()) * 1000));
    if (isNew) this.changed.emit();
  }

  #setFormat(format: unknown): void {
    if (this.has12Hours === (format === '12h')) return;
    this.has12Hours = format === '12h';
    this.changed.emit();
  }

  #followSettings(scope: Scope): void {
    const settings = optionalSettings(SCHEMA);
    if (!settings) return;
    const follow = () => this.#setFormat(settings.get_string(KEY));
    scope.connect(settings, `changed::${KEY}`, follow);
    follow();
  }

  async #followPortal(scope: Scope): Promise<void> {
    const bus = Gio.DBus.session;
    const [name, path] = PORTAL;
    const unpack = (values: GLib.Variant) => values.recursiveUnpack() as unknown[];
    const subscription = bus.signal_subscribe(
      name,
      PORTAL_SETTINGS,
      'SettingChanged',
      path,
      SCHEMA,
      Gio.DBusSignalFlags.NONE,
      (_bus, _sender, _path, _interface, _signal, values) => {
        const [, key, value] = unpack(values);
        if (key === KEY) this.#setFormat(value);
      },
    );
    scope.defer(() => bus.signal_unsubscribe(subscription));
    const question = new GLib.Variant('(ss)', [SCHEMA, KEY]);
    const { NONE } = Gio.DBusCallFlags;
    // Other desktops' portals do not know this setting.
    const answer = await callAsync(
      (done) => bus.call(name, path, PORTAL_SETTINGS, 'Read', question, null, NONE, -1, null, done),
      (result) => bus.call_finish(result),
    ).catch(() => null);
    if (answer) this.#setFormat(unpack(answer)[0]);
  }
}

let shared: Clock | undefined;

/** It lasts as long as the program. */
export const desktopClock = () => (shared ??= new Clock(new Scope()));
