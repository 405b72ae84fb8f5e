/** Which keys each command has, once the user's own are laid over the defaults. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { _, format } from '../../platform/i18n.js';
import { isPlainKey, sameKeys } from './keys.js';

/** The settings key that holds `OwnKeys`. */
export const SHORTCUTS = 'shortcuts';

/** By the names of actions. An empty list leaves a command without keys. */
export type OwnKeys = Record<string, string[] | undefined>;

export interface KeyedCommand {
  name: string;
  /** Its default keys. */
  keys?: string[];
  /** Its keys are set elsewhere, so the user's own keys under its name do not count. */
  hasFixedKeys?: boolean;
}

/** The keys that GTK and libadwaita take before any command can. */
export const toolkitKeys = (): [title: string, keys: string[]][] => [
  [_('Next Tab'), ['<Control>Page_Down', '<Control>Tab']],
  [_('Previous Tab'), ['<Control>Page_Up', '<Control><Shift>Tab']],
  [_('Move Tab Forward'), ['<Control><Shift>Page_Down']],
  [_('Move Tab Back'), ['<Control><Shift>Page_Up']],
  [_('Go to a Tab'), ['<Alt>1...9']],
  [_('Main Menu'), ['F10']],
];

export const hasKey = (keys: string[] | undefined, key: string) =>
  !!keys?.some((each) => sameKeys(each, key));

/** Type-to-jump leaves Space and the asterisk to commands. */
function typesText(keyval: number): boolean {
  const code = Gdk.keyval_to_unicode(keyval);
  if (/^(dead_|Multi_key)/.test(Gdk.keyval_name(keyval) ?? '')) return true;
  return code > 0x20 && code !== 0x7f && code !== 0x2a;
}

/** Why no command can be given this key, or null if one can. */
export function whyNotKey(key: string): string | null {
  const [isKey, keyval, held] = Gtk.accelerator_parse(key);
  if (!isKey || !keyval || !Gtk.accelerator_valid(keyval, held ?? 0))
    return _('That key cannot be a shortcut.');
  if (isPlainKey(key) && typesText(keyval))
    return _('Typing jumps to a name. Hold Ctrl or Alt with that key.');
  const isTabNumber =
    held === Gdk.ModifierType.ALT_MASK && keyval > Gdk.KEY_0 && keyval <= Gdk.KEY_9;
  const [owner] = toolkitKeys().find(([, keys]) =>
    keys[0].endsWith('...9') ? isTabNumber : hasKey(keys, key),
  ) ?? [null];
  return owner && format(_('That key is kept for “%s”.'), owner);
}

/** Null where the defaults hold, as they do if none of the stored keys is of any use. */
function usableKeys(command: KeyedCommand, own: OwnKeys): string[] | null {
  const stored = Object.hasOwn(own, command.name) && own[command.name];
  if (!stored || command.hasFixedKeys) return null;
  const usable = stored
    .filter((key) => hasKey(command.keys, key) || whyNotKey(key) === null)
    .map((key) => {
      const [, keyval, held] = Gtk.accelerator_parse(key);
      return Gtk.accelerator_name(keyval, held ?? 0);
    });
  return usable.length > 0 || stored.length === 0 ? [...new Set(usable)] : null;
}

/**
 * The keys of each command, by its name. Commands may share a default key, but a key that the user
 * gave to one is taken from all others. If it was given twice, the first command has it.
 */
export function keysInForce(commands: KeyedCommand[], own: OwnKeys): Map<string, string[]> {
  const chosen = commands.map((command) => usableKeys(command, own));
  const claims = commands.flatMap((command, at) =>
    (chosen[at] ?? []).filter((key) => !hasKey(command.keys, key)).map((key) => ({ key, command })),
  );
  return new Map(
    commands.map((command, at) => {
      const isLeft = (key: string) =>
        (claims.find((claim) => sameKeys(claim.key, key))?.command ?? command) === command;
      return [command.name, (chosen[at] ?? command.keys ?? []).filter(isLeft)];
    }),
  );
}

/** Whether both may have this key at once, which is so only if they have it by default. */
export const mayShare = (key: string, commands: KeyedCommand[]) =>
  commands.every(({ keys, hasFixedKeys }) => !hasFixedKeys && hasKey(keys, key));

/** The user's keys after `command` got `keys`, or with null its defaults, and others gave them up. */
export function withKeys(
  own: OwnKeys,
  all: KeyedCommand[],
  command: KeyedCommand,
  keys: string[] | null,
): OwnKeys {
  const wanted = keys ?? command.keys;
  const others = Object.entries(own)
    .filter(([name]) => name !== command.name)
    .map(([name, theirs = []]) => {
      const other = all.find((each) => each.name === name) ?? { name };
      return [
        name,
        theirs.filter((key) => !hasKey(wanted, key) || mayShare(key, [command, other])),
      ];
    });
  return Object.fromEntries([...others, ...(keys ? [[command.name, keys]] : [])]);
}
