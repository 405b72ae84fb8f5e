/** Decides what a drop does, both for the label that follows the pointer and for the drop itself. */
import Gdk from 'gi://Gdk?version=4.0';
import GLib from 'gi://GLib';

import { isBelow } from '../../files/identity.js';
import { can, isFolderless, isTrash } from '../../files/location.js';
import type Gio from '../../platform/gio.js';
import { ownDrag, type OwnDrag } from './drag-source.js';

const { COPY, MOVE } = Gdk.DragAction;
const isGnome = GLib.getenv('XDG_CURRENT_DESKTOP')?.includes('GNOME');

/** What a drag says at one moment. Actions are `COPY`, `MOVE`, or 0 for none. */
export interface DragState {
  own: OwnDrag | null;
  /** What Ctrl or Shift asks for, as far as we are told of the keys. */
  held: number;
  /**
   * The one action on offer. On Wayland it is the compositor's choice: what the keys ask for,
   * which Mutter does not tell us during a drag, or else what we last preferred.
   */
  offered: number;
  isWayland: boolean;
}

export interface Decision {
  /** What dropping now would do. */
  action: number;
  /** The answer for the compositor or the other program. */
  preferred: number;
  /** The folder's drive is not known yet, so the action may still change. */
  isPending: boolean;
}

function heldAction(display: Gdk.Display): number {
  const keys = display.get_default_seat()?.get_keyboard()?.modifier_state ?? 0;
  if (keys & Gdk.ModifierType.CONTROL_MASK) return COPY;
  return keys & Gdk.ModifierType.SHIFT_MASK ? MOVE : 0;
}

export function stateOf(drop: Gdk.Drop, folder: Gio.File): DragState {
  const own = ownDrag(drop);
  const display = drop.get_display();
  // Only an X display has a name such as `:0`.
  const isWayland = !/:\d+(\.\d+)?$/.test(display.get_name());
  // Under Mutter the keys would seem to stay as they were when the drag began.
  const held = isWayland && isGnome ? 0 : heldAction(display);

  let offered = drop.get_actions() & (COPY | MOVE);
  if (offered === (COPY | MOVE)) offered = 0;
  // X11 offers only the source's own suggestion, which for GTK is always to copy.
  if (own && !isWayland) offered = 0;
  // That may only echo what we preferred, before we knew better.
  if (own && offered === MOVE && own.isOnDriveOf(folder) === undefined) offered = 0;
  return { own, held, offered, isWayland };
}

const only = (action: number): Decision => ({ action, preferred: action, isPending: false });

export const REFUSED = only(0);

/** `first` is the first of the files. Another program names them only after the drop. */
export function decide(state: DragState, folder: Gio.File, first = state.own?.files[0]): Decision {
  const { own, held, offered } = state;
  const uri = folder.get_uri();
  if (isFolderless(folder) || (!can('write', folder) && !isTrash(folder))) return REFUSED;
  if (own?.uris.some((dragged) => uri === dragged || isBelow(uri, dragged))) return REFUSED;
  if (first && !can('remove', first)) return only(isTrash(folder) ? 0 : COPY);
  if (first && isTrash(first)) return only(isTrash(folder) ? 0 : MOVE);
  if (isTrash(folder)) return only(MOVE);
  if (!own) return { action: offered || held || COPY, preferred: held || COPY, isPending: false };

  if (own.parents.size === 1 && own.parents.has(uri)) {
    const action = (offered || held) === COPY ? COPY : 0;
    // A compositor tells of Ctrl only while we accept the drop.
    return { action, preferred: state.isWayland ? held || MOVE : action, isPending: false };
  }
  const isSameDrive = own.isOnDriveOf(folder);
  const preferred = held || (isSameDrive === false ? COPY : MOVE);
  const isPending = isSameDrive === undefined && !offered && !held;
  return { action: offered || preferred, preferred, isPending };
}
