/** The command line. The calling process checks it, and sends only URIs to the running program. */
import GLib from 'gi://GLib';

import { homeFolder, parentOf } from '../files/identity.js';
import { displayPathOf } from '../files/labels.js';
import { bytesOf } from '../files/names.js';
import { parseLocation } from '../files/typed-location.js';
import { explainUnseen } from '../files/visibility.js';
import { decodeLossless } from '../platform/bytes.js';
import { causeOf } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';

export interface Request {
  locations: Gio.File[];
  select?: Gio.File;
  newWindow?: boolean;
  filter?: string;
  sizes?: boolean;
  showsProperties?: boolean;
  /** From the app that asks, so that the window may come to the front. */
  startupId?: string;
}

/** Undoes the launcher's escaping, into lossless text. */
function unescape(argument: string): string {
  return argument.replace(/(?:%[0-9a-f]{2})+/g, (run) =>
    decodeLossless(bytesOf(run.replaceAll('%', '\\x'))),
  );
}

export function declareOptions(application: Gio.Application): void {
  const { NONE, STRING, STRING_ARRAY } = GLib.OptionArg;
  const add = (name: string, type: GLib.OptionArg, help: string, value: string | null = null) =>
    application.add_main_option(name, 0, GLib.OptionFlags.NONE, type, help, value);
  add('new-window', NONE, _('Open a new window'));
  add('select', STRING, _('Put the cursor on a file'), _('PATH'));
  add('filter', STRING, _('Show only the names that match'), _('TEXT'));
  add('sizes', NONE, _('Show folder sizes'));
  add('pick', NONE, _('Print the paths that are chosen, and exit'));
  add('pick-folder', NONE, _('Print the folder that is chosen, and exit'));
  add('null', NONE, _('End each printed path with NUL'));
  add('version', NONE, _('Print the version'));
  add(GLib.OPTION_REMAINING, STRING_ARRAY, '', _('[PATH|URI…]'));
  application.set_option_context_summary(_('See, find and tidy files in one tree'));
}

const valueOf = <T>(options: GLib.VariantDict, name: string) =>
  options.lookup_value(name, null)?.deepUnpack() as T | undefined;

export const isPicking = (options: GLib.VariantDict) =>
  options.contains('pick') || options.contains('pick-folder');

/** Turns the paths in `options` into URIs. Returns an exit status, or -1 to go on. */
export function checkOptions(options: GLib.VariantDict): number {
  if (options.contains('version')) {
    print(`file-tree ${VERSION}`);
    return 0;
  }
  if (options.contains('null') && !isPicking(options)) {
    printerr(`file-tree: ${_('--null needs --pick or --pick-folder')}`);
    return 1;
  }
  let status = -1;
  const resolve = (argument: string) => {
    const text = unescape(argument);
    // The shell has expanded any tilde that was meant as one.
    const file = parseLocation(
      text.startsWith('~') ? `./${text}` : text,
      Gio.File.new_for_path('.'),
    );
    const problem = problemWith(file);
    if (problem) {
      printerr(`file-tree: ${problem}`);
      status = 1;
    }
    return file.get_uri();
  };

  const fallback = isPicking(options) && !options.contains('select') ? ['.'] : [];
  const locations = (valueOf<string[]>(options, GLib.OPTION_REMAINING) ?? fallback).map(resolve);
  options.remove(GLib.OPTION_REMAINING);
  options.insert_value('locations', GLib.Variant.new_strv(locations));
  const select = valueOf<string>(options, 'select');
  if (select !== undefined)
    options.insert_value('select', GLib.Variant.new_string(resolve(select)));
  return status;
}

/** No main loop runs yet, so this may block. A server's folder is checked in the window. */
function problemWith(file: Gio.File): string | null {
  // The window would explain it too, but a script needs the failure.
  const unseen = explainUnseen(file);
  if (unseen) return unseen;
  try {
    if (file.is_native())
      file.query_info('standard::type', Gio.FileQueryInfoFlags.NOFOLLOW_SYMLINKS, null);
    return null;
  } catch (error) {
    return format(_('cannot open “%s”: %s'), displayPathOf(file), causeOf(error));
  }
}

export function requestFrom(options: GLib.VariantDict): Request {
  const [select, filter] = ['select', 'filter'].map((name) => valueOf<string>(options, name));
  return {
    locations: (valueOf<string[]>(options, 'locations') ?? []).map((uri) =>
      Gio.File.new_for_uri(uri),
    ),
    select: select === undefined ? undefined : Gio.File.new_for_uri(select),
    newWindow: options.contains('new-window'),
    filter: filter && unescape(filter).replace(/[\udc80-\udcff]/gu, '\ufffd'),
    sizes: options.contains('sizes'),
  };
}

/** The roots that a request asks for, each with the file to put the cursor on. */
export function rootsOf({ locations, select }: Request): { root: Gio.File; select?: Gio.File }[] {
  const roots = locations.map((root) => ({
    root,
    select: select?.has_prefix(root) ? select : undefined,
  }));
  if (select && !roots.some((each) => each.select)) roots.push({ root: parentOf(select), select });
  return roots.length > 0 ? roots : [{ root: homeFolder() }];
}
