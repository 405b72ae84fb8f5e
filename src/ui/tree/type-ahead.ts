import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { foldText, naturalKey } from '../../files/order.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import type { TreeView } from './tree-view.js';

/** A pause of this many milliseconds starts a new prefix. */
const PAUSE = 1000;
/** These are commands, unless they come in the middle of a name. */
const COMMAND_KEYS = [' ', '*'];

/** Typing jumps to the next visible name with that prefix. */
export function addTypeAhead(view: TreeView, scope: Scope): void {
  let [typed, typedAt] = ['', 0];
  const keys = new Gtk.EventControllerKey({ propagation_phase: Gtk.PropagationPhase.CAPTURE });
  scope.connect(
    keys,
    'key-pressed',
    (_keys: unknown, key: number, _code: number, state: number) => {
      const { CONTROL_MASK, ALT_MASK, SUPER_MASK } = Gdk.ModifierType;
      const code = Gdk.keyval_to_unicode(key);
      const time = keys.get_current_event_time();
      if (code < 0x20 || code === 0x7f || state & (CONTROL_MASK | ALT_MASK | SUPER_MASK)) {
        if (!/^(Shift|ISO|dead)_/.test(Gdk.keyval_name(key) ?? '')) typed = '';
        return false;
      }
      if (time - typedAt > PAUSE) typed = '';
      const character = String.fromCodePoint(code);
      if (!view.tree || (!typed && COMMAND_KEYS.includes(character))) return false;

      const found = jump(view.tree, foldText(typed + character), foldText(character));
      if (!found && COMMAND_KEYS.includes(character)) {
        typed = '';
        return false;
      }
      [typed, typedAt] = [typed + character, time];
      return true;
    },
  );
  view.add_controller(keys);
}

function jump(tree: Tree, prefix: string, last: string): boolean {
  /** The first row from `from` on whose name begins so, or else the first before it. */
  const search = (text: string, from: number) => {
    let found: Entry | undefined;
    let position = 0;
    // Keys rule most names out without making a string. Those of numbers begin differently.
    const key = Array.from(naturalKey(text.replace(/\d.*/s, '')), (byte) => byte.charCodeAt(0));
    tree.walk((folder, slot) => {
      const passed = position++ >= from;
      if (found && !passed) return false;
      for (let at = 0; at < key.length; at++)
        if (folder.table.keyByte(slot, at) !== key[at]) return false;
      if (!foldText(folder.labelOf(slot)).startsWith(text)) return false;
      found = folder.entry(slot);
      return passed;
    });
    return found;
  };
  const position = tree.positionOf(tree.cursor);
  // One letter, or the same letter again, steps on; a longer prefix may stay where it is.
  const repeats = prefix.replaceAll(last, '') === '';
  const entry =
    (prefix === last ? undefined : search(prefix, Math.max(0, position))) ??
    (repeats ? search(last, position + 1) : undefined);
  if (entry) tree.marks.pick(entry);
  return entry !== undefined;
}
