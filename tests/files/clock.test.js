import GLib from 'gi://GLib';

import { Clock, desktopClock } from '../../src/files/clock.js';
import { originOf, parseDeletionDate } from '../../src/files/details.js';
import { formatDate, formatFullDate, formatRecentDate } from '../../src/files/format.js';
import Gio from '../../src/platform/gio.js';
import { Scope } from '../../src/platform/scope.js';
import { becomes, equal, matches, test } from '../support/harness.js';

const DAY = 86_400;
const now = () => Math.floor(Date.now() / 1000);

/** Moves to a time zone in which it is so many seconds past midnight. Gives that midnight. */
function setTimeOfDay({ defer }, seconds) {
  const time = now();
  const behind = (time - seconds + DAY) % DAY;
  const before = GLib.getenv('TZ');
  GLib.setenv('TZ', `TEST${new Date(behind * 1000).toISOString().slice(11, 19)}`, true);
  defer(() => (before === null ? GLib.unsetenv('TZ') : GLib.setenv('TZ', before, true)));
  return time - seconds;
}

function newClock({ defer }, isSandboxed) {
  const scope = new Scope();
  defer(() => scope.close());
  return new Clock(scope, isSandboxed);
}

test('today and yesterday go by the calendar, and are shortened to fit', (context) => {
  const midnight = setTimeOfDay(context, DAY / 2);
  const write = (offset, fits = true) => formatRecentDate(midnight + offset, () => fits);
  equal(
    [write(0), write(DAY - 1), write(-1), write(-DAY), write(60, false), write(-1, false)],
    ['Today 00:00', 'Today 23:59', 'Yesterday 23:59', 'Yesterday 00:00', '00:01', 'Yesterday'],
  );
  for (const offset of [-DAY - 1, DAY, -400 * DAY, 1e15])
    equal(write(offset), formatDate(midnight + offset));
  matches(formatFullDate(midnight + 1), /^\d+ \w+ \d{4}, 00:00:01$/);
});

test("times follow the desktop's clock format", async (context) => {
  const midnight = setTimeOfDay(context, DAY / 2);
  const settings = new Gio.Settings({ schema_id: 'org.gnome.desktop.interface' });
  context.defer(() => settings.reset('clock-format'));
  let changes = 0;
  context.defer(desktopClock().changed.connect(() => changes++));
  const write = (offset) => formatRecentDate(midnight + offset, () => true);
  settings.set_string('clock-format', '12h');
  await becomes(() => [write(120), write(-120)], ['Today 12:02 AM', 'Yesterday 11:58 PM']);
  matches(formatDate(midnight + 50_520), /^\d+ \w+ 2:02 PM$/);
  equal(changes > 0, true);
});

test('a clock tells of midnight', async (context) => {
  const midnight = setTimeOfDay(context, DAY - 3);
  const clock = newClock(context, false);
  const write = () => formatRecentDate(midnight + DAY - 60, () => true);
  let text = write();
  clock.changed.connect(() => (text = write()));
  await becomes(() => text, 'Yesterday 23:59');
});

test('in a sandbox the portal gives the clock format', async (context) => {
  const portal = Gio.DBusExportedObject.wrapJSObject(
    `<node><interface name="org.freedesktop.portal.Settings">
       <method name="Read"><arg type="s"/><arg type="s"/><arg type="v" direction="out"/></method>
       <signal name="SettingChanged"><arg type="s"/><arg type="s"/><arg type="v"/></signal>
     </interface></node>`,
    { Read: () => new GLib.Variant('(v)', [new GLib.Variant('v', new GLib.Variant('s', '12h'))]) },
  );
  portal.export(Gio.DBus.session, '/org/freedesktop/portal/desktop');
  context.defer(() => portal.unexport());
  await new Promise((resolve) => {
    const owner = Gio.DBus.session.own_name('org.freedesktop.portal.Desktop', 0, resolve, null);
    context.defer(() => Gio.bus_unown_name(owner));
  });
  const clock = newClock(context, true);
  await becomes(() => clock.has12Hours, true);
  const change = ['org.gnome.desktop.interface', 'clock-format', new GLib.Variant('s', '24h')];
  portal.emit_signal('SettingChanged', new GLib.Variant('(ssv)', change));
  await becomes(() => clock.has12Hours, false);
});

test("the Trash's notes are read as other programs write them", () => {
  const time = new Date(2004, 7, 31, 22, 32, 8).getTime() / 1000;
  const dates = ['2004-08-31T22:32:08', '20040831T22:32:08', '', 'soon'];
  equal(dates.map(parseDeletionDate), [time, time, null, null]);
  const paths = ['/a', '/mnt/caf\\xc3\\xa9/a', `${GLib.get_home_dir()}/b/a`, ''];
  equal(paths.map(originOf), ['/', '/mnt/café', '~/b', '']);
});
