/** Plays sound and video in another process, so that a damaged file can end only that one. */
import GLib from 'gi://GLib';

import { countGarbage } from '../platform/collector.js';
import type Gio from '../platform/gio.js';
import { helperCommand } from '../platform/helpers.js';
import { streamProgramBytes } from '../platform/subprocess.js';
import type { Pixels } from './decode.js';

export interface Playing {
  uri: string;
  /** In seconds. */
  from: number;
  /** Of the frames. */
  width: number;
  height: number;
}

/** Resolves at the end, with false if it broke off. Cancelling it is pausing. */
export async function play(
  playing: Playing,
  cancellable: Gio.Cancellable,
  onFrame: (frame: Pixels) => void,
  onPosition: (seconds: number) => void,
): Promise<boolean> {
  const { width, height } = playing;
  const frame = new Uint8Array(width * height * 4);
  let filled = 0;
  const onErrors = (lines: string) => {
    for (const [, seconds] of lines.matchAll(/^@([\d.]+)$/gm)) onPosition(Number(seconds));
  };
  const { status } = await streamProgramBytes(
    [...helperCommand('player', { gibibytes: 4 }), JSON.stringify(playing)],
    { cancellable, separator: null, onErrors },
    (piece) => {
      while (piece.length > 0) {
        const part = piece.subarray(0, frame.length - filled);
        frame.set(part, filled);
        filled = (filled + part.length) % frame.length;
        piece = piece.subarray(part.length);
        if (filled > 0) continue;
        onFrame({ width, height, stride: width * 4, alpha: true, bytes: new GLib.Bytes(frame) });
        countGarbage(frame.length >> 15);
      }
    },
  );
  return status === 0;
}
