import Gdk from 'gi://Gdk?version=4.0';
import Gtk from 'gi://Gtk?version=4.0';

import { foldText } from '../../files/order.js';
import type { Scope } from '../../platform/scope.js';
import type { Entry } from '../../tree/entry.js';
import type { Tree } from '../../tree/tree.js';
import { onKey } from '../widgets.js';

/** A pause of this many milliseconds starts a new prefix. */
const PAUSE = 1000;
/** These are commands, unless they come in the middle of a name. */
const COMMAND_KEYS = [' ', '*'];

/** Typing jumps to the next visible name with that prefix. */
export function addTypeAhead(widget: Gtk.Widget, tree: () => Tree, scope: Scope): void {
  let typed = '';
  let typedAt = 0;
  onKey(widget, scope, (key, state, keys) => {
    const { CONTROL_MASK, ALT_MASK, SUPER_MASK } = Gdk.ModifierType;
    const code = Gdk.keyval_to_unicode(key);
    const time = keys.get_current_event_time();
    if (code < 0x20 || code === 0x7f || state & (CONTROL_MASK | ALT_MASK | SUPER_MASK)) {
      if (!/^(Shift|ISO|dead)_/.test(Gdk.keyval_name(key) ?? '')) typed = '';
      return false;
    }
    if (time - typedAt > PAUSE) typed = '';
    const character = String.fromCodePoint(code);
    if (!typed && COMMAND_KEYS.includes(character)) return false;

    const found = jump(tree(), foldText(typed + character), foldText(character));
    if (!found && COMMAND_KEYS.includes(character)) {
      typed = '';
      return false;
    }
    typed = typed + character;
    typedAt = time;
    return true;
  });
}

/** The first row after `start` whose name begins so, or else the first from the top. */
function findAfter({ folders }: Tree, start: Entry | null, prefix: string): Entry | undefined {
  const lineage = folders.lineageOf(start);
  const found = [...folders]
    .flatMap((folder) => {
      const passed = lineage.find((entry) => entry.folder === folder);
      return [folder.findPrefix(prefix), passed && folder.findPrefix(prefix, passed.index + 1)];
    })
    .filter((entry): entry is Entry => !!entry)
    .sort((a, b) => folders.compare(a, b));
  return found.find((entry) => !start || folders.compare(entry, start) > 0) ?? found[0];
}

function jump(tree: Tree, prefix: string, last: string): boolean {
  const { cursor, folders } = tree;
  // One letter, or the same letter again, steps on. A longer prefix may stay where it is.
  const repeats = prefix.replaceAll(last, '') === '';
  const before = cursor && (folders.partBefore(cursor) ?? folders.entryBefore(cursor));
  const entry =
    (prefix === last ? undefined : findAfter(tree, before, prefix)) ??
    (repeats ? findAfter(tree, cursor, last) : undefined);
  if (entry) tree.selection.selectOnly(entry);
  return entry !== undefined;
}
