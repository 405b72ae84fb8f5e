import GLib from 'gi://GLib';
import System from 'system';

import { Timer } from './schedule.js';

interface Engine {
  current(): number;
  native(context: number): number;
  collect_in_one_go(native: number): void;
}

/**
 * Turns incremental garbage collection off. When one of its slices ends while sweeping, GJS drops
 * every callback until the next slice, which then never comes: the program hangs for good. Some
 * ten thousand dead `Gio.File`s are enough. GJS has no switch, so FileTreeEngine-1.gir names the
 * engine's own, and the launcher puts its folder first in GI_TYPELIB_PATH.
 */
export function collectInOneGo(): void {
  try {
    const engine = (imports.gi as unknown as { FileTreeEngine: Engine }).FileTreeEngine;
    engine.collect_in_one_go(engine.native(engine.current()));
  } catch (error) {
    console.debug(`Garbage collection stays incremental: ${error}`);
  }
  // The programs that we start get the user's own path.
  const inherited = GLib.getenv('GI_TYPELIB_PATH')?.split(':').slice(1).join(':');
  if (inherited) GLib.setenv('GI_TYPELIB_PATH', inherited, true);
  else GLib.unsetenv('GI_TYPELIB_PATH');
}

const collection = new Timer(() => System.gc());

/** For when much memory has just been let go of, which the collector cannot tell. */
export function collectSoon(): void {
  collection.start(0);
}
