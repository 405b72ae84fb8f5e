/** The results of a search of Home in GNOME Shell's overview. */
import GLib from 'gi://GLib';
import type Gtk from 'gi://Gtk?version=4.0';

import { childOf, homeFolder, parentOf } from '../files/identity.js';
import { displayNameOf, displayPathOf } from '../files/labels.js';
import type { IndexStore } from '../index/store.js';
import { inBackground } from '../platform/errors.js';
import { infoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { RESOURCE_PATH } from '../platform/installation.js';
import { isOver } from '../platform/progress.js';
import { Timer } from '../platform/schedule.js';
import { asksForDuplicates } from '../search/duplicate-search.js';
import { existingAmong } from '../search/existing.js';
import { Fit } from '../search/fuzzy.js';
import { fitOf, type Match } from '../search/matches.js';
import { requestFor } from '../search/plan.js';
import { Search } from '../search/search.js';
import type { Request } from './command-line.js';

const argument = (type: string, direction = 'in') =>
  `<arg type="${type}" direction="${direction}"/>`;
const method = (name: string, ...args: string[]) =>
  `<method name="${name}">${args.join('')}</method>`;
const [WORDS, TIME, IDS] = [['as'], ['u'], ['as', 'out']].map(([type, way]) => argument(type, way));
const INTERFACE = `<node><interface name="org.gnome.Shell.SearchProvider2">
  ${method('GetInitialResultSet', WORDS, IDS)}
  ${method('GetSubsearchResultSet', WORDS, WORDS, IDS)}
  ${method('GetResultMetas', WORDS, argument('aa{sv}', 'out'))}
  ${method('ActivateResult', argument('s'), WORDS, TIME)}
  ${method('LaunchSearch', WORDS, TIME)}
</interface></node>`;

const MAX_RESULTS = 20;
/** In milliseconds. The Shell takes one answer, so a first walk gives what it has by then. */
const PATIENCE = 2000;
/** After the last question, for so long the walk may go on to fill the index. */
const LINGER = 20_000;

interface Services {
  settings: Gio.Settings;
  indexes: IndexStore;
}

/** It keeps the program running while the user may type on. */
class ShellSearch {
  #search: Search | null = null;
  #best: Match[] = [];
  #answer: ((matches: Match[]) => void) | null = null;
  #patience = new Timer(() => this.#reply());
  #end = new Timer(() => this.close());

  constructor(
    private readonly application: Gio.Application,
    private readonly services: () => Services,
  ) {}

  /** Gives URIs. */
  async find(terms: string[]): Promise<string[]> {
    const home = homeFolder();
    const request = requestFor(terms.join(' '), this.services().settings);
    this.#best = [];
    this.#reply();
    if (asksForDuplicates(request)) return [];
    const matches = await new Promise<Match[]>((resolve) => {
      this.#answer = resolve;
      this.#patience.start(PATIENCE);
      this.#end.restart(LINGER);
      (this.#search ??= this.#open()).run(request);
    });
    const files = matches.slice(0, MAX_RESULTS).map(({ path }) => childOf(home, path));
    return (await existingAmong(files)).map((file) => file.get_uri());
  }

  #open(): Search {
    this.application.hold();
    return new Search(
      homeFolder(),
      ({ matches, progress }) => {
        // The overview is no place for letters that merely occur in a name.
        this.#best = matches.best().filter((match) => fitOf(match) >= Fit.Inside);
        if (isOver(progress) || (progress.state === 'checking' && this.#best.length > 0))
          this.#reply();
      },
      this.services().indexes,
    );
  }

  #reply(): void {
    this.#patience.stop();
    this.#answer?.(this.#best);
    this.#answer = null;
  }

  close(): void {
    if (!this.#search) return;
    this.#end.stop();
    this.#reply();
    this.#search.close();
    this.#search = null;
    inBackground(this.services().indexes.settled.finally(() => this.application.release()));
  }
}

async function metaOf(uri: string): Promise<Record<string, GLib.Variant>> {
  const file = Gio.File.new_for_uri(uri);
  const info = await infoOf(file, 'standard::icon').catch(() => null);
  const icon = info?.get_icon() ?? Gio.ThemedIcon.new('text-x-generic');
  return {
    id: GLib.Variant.new_string(uri),
    name: GLib.Variant.new_string(displayNameOf(file)),
    description: GLib.Variant.new_string(displayPathOf(parentOf(file))),
    gicon: GLib.Variant.new_string(icon.to_string() ?? ''),
  };
}

/** `services` is called only once the program has started up. */
export function serveShellSearch(
  application: Gtk.Application,
  bus: Gio.DBusConnection,
  services: () => Services,
  handle: (request: Request) => void,
): void {
  const search = new ShellSearch(application, services);
  // Whoever closes a window or quits does not expect the program to stay.
  application.connect('window-removed', () => search.close());
  const find = async (terms: string[]) => new GLib.Variant('(as)', [await search.find(terms)]);
  const describe = async (uris: string[]) =>
    new GLib.Variant('(aa{sv})', [await Promise.all(uris.map(metaOf))]);
  function reply(call: Gio.DBusMethodInvocation, work: Promise<GLib.Variant>): void {
    application.hold();
    const replied = work.then((value) => call.return_value(value));
    inBackground(replied.finally(() => application.release()));
  }
  const service = Gio.DBusExportedObject.wrapJSObject(INTERFACE, {
    GetInitialResultSetAsync: ([terms]: string[][], call: Gio.DBusMethodInvocation) =>
      reply(call, find(terms)),
    GetSubsearchResultSetAsync: ([, terms]: string[][], call: Gio.DBusMethodInvocation) =>
      reply(call, find(terms)),
    GetResultMetasAsync: ([uris]: string[][], call: Gio.DBusMethodInvocation) =>
      reply(call, describe(uris)),
    ActivateResult: (uri: string) => handle({ locations: [], select: Gio.File.new_for_uri(uri) }),
    LaunchSearch: (terms: string[]) =>
      handle({ locations: [homeFolder()], filter: terms.join(' ') }),
  });
  service.export(bus, `${RESOURCE_PATH}/SearchProvider`);
}
