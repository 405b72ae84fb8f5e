/** Keys as GTK writes them, such as `<Control><Shift>z`. */
import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { modifiersOf } from '../../platform/modifiers.js';

/** The rows of an American keyboard, without and with Shift, each after the code of its first key. */
const ROWS: [code: number, plain: string, shifted: string][] = [
  [10, '1234567890-=', '!@#$%^&*()_+'],
  [24, 'qwertyuiop[]', 'QWERTYUIOP{}'],
  [38, "asdfghjkl;'`", 'ASDFGHJKL:"~'],
  [51, '\\zxcvbnm,./', '|ZXCVBNM<>?'],
];
const CODE_OF_A = 38;

const characterOf = (keyval: number) => String.fromCodePoint(Gdk.keyval_to_unicode(keyval));
const isLatin = (keyval: number) => /\p{Script=Latin}/u.test(characterOf(keyval));

export const sameKeys = (a: string, b: string) =>
  a === b || Gtk.accelerator_parse(a).join() === Gtk.accelerator_parse(b).join();

/** Whether lists and fields have a use for it: no function key, and without Ctrl, Alt or Super. */
export function isPlainKey(key: string): boolean {
  const [, keyval, held] = Gtk.accelerator_parse(key);
  const isFunctionKey = keyval >= Gdk.KEY_F1 && keyval <= Gdk.KEY_F35 && keyval !== Gdk.KEY_F10;
  return !isFunctionKey && ((held ?? 0) & ~Gdk.ModifierType.SHIFT_MASK) === 0;
}

export const isUsableKey = (key: string) => Gtk.accelerator_parse(key)[0] && !isPlainKey(key);

/** Keypad and media keys only repeat what the ordinary ones say, if there are any. */
export function withoutRepeats(keys: string[]): string[] {
  const ordinary = keys.filter((key) => !/KP_|^Back$|^Forward$/.test(key));
  return ordinary.length > 0 ? ordinary : keys;
}

/** As people read it: “Ctrl+Shift+Z”. */
export function labelOfKey(key: string): string {
  const [, keyval, held] = Gtk.accelerator_parse(key);
  return Gtk.accelerator_get_label(keyval, held ?? 0);
}

/**
 * What a press with Ctrl, Alt or Super would be in the user's Latin layout, or else in the American
 * one. Empty while a Latin layout is active, since GTK is right then.
 */
export function latinShortcutOf(keys: Gtk.EventControllerKey): string[] {
  const { CONTROL_MASK, ALT_MASK, SUPER_MASK, SHIFT_MASK } = Gdk.ModifierType;
  const event = keys.get_current_event() as Gdk.KeyEvent;
  const held = modifiersOf(keys);
  const display = event.get_display();
  const code = event.get_keycode();
  if (!display || !(held & (CONTROL_MASK | ALT_MASK | SUPER_MASK))) return [];
  // A virtual keyboard may have no layout at all, and any code for a letter.
  if (isLatin(event.get_keyval())) return [];
  const symbolsOf = (code: number) => {
    const [, keys, keyvals] = display.map_keycode(code);
    return (keys ?? []).map(({ group, level }, at) => ({
      group,
      level,
      keyval: keyvals?.[at] ?? 0,
    }));
  };
  const latinGroups = symbolsOf(CODE_OF_A)
    .filter(({ level, keyval }) => level === 0 && isLatin(keyval))
    .map(({ group }) => group);
  if (latinGroups.includes(event.get_layout())) return [];

  const row = ROWS.find(([first, { length }]) => code >= first && code < first + length);
  if (!row) return [];
  const [plain, shifted] = [0, 1].map(
    (wanted) =>
      symbolsOf(code).find(({ group, level }) => group === latinGroups[0] && level === wanted)
        ?.keyval ?? Gdk.unicode_to_keyval(row[wanted ? 2 : 1].charCodeAt(code - row[0])),
  );
  // Shift is part of Ctrl+Shift+Z, but only the way to the sign in Ctrl+?.
  const isSign = held & SHIFT_MASK && !isLatin(shifted);
  return [
    Gtk.accelerator_name(plain, held),
    ...(isSign ? [Gtk.accelerator_name(shifted, held & ~SHIFT_MASK)] : []),
  ];
}
