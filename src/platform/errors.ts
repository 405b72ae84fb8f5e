import GLib from 'gi://GLib';

import Gio from './gio.js';

const EXDEV = 18;

/** A failure whose message is whole sentences of our own. */
export class Explanation extends Error {}

export function isIoError(error: unknown, ...codes: number[]): boolean {
  return (
    error instanceof GLib.Error && codes.some((code) => error.matches(Gio.io_error_quark(), code))
  );
}

export function isCancelled(error: unknown): boolean {
  return isIoError(error, Gio.IOErrorEnum.CANCELLED);
}

/** For `catch`: gives `fallback` for any failure but cancellation. */
export const orElse =
  <T>(fallback: T) =>
  (error: unknown): T | Promise<never> =>
    isCancelled(error) ? Promise.reject(error) : fallback;

export function ioError(code: number, message: string): GLib.Error {
  return GLib.Error.new_literal(Gio.io_error_quark(), code, message);
}

export function errorFor(errno: number): GLib.Error {
  // GIO reports a rename across devices as not supported, but has no code for that errno itself.
  const code = errno === EXDEV ? Gio.IOErrorEnum.NOT_SUPPORTED : Gio.io_error_from_errno(errno);
  return ioError(code as number, GLib.strerror(errno));
}

export function messageOf(error: unknown): string {
  if (!(error instanceof GLib.Error || error instanceof Error)) return String(error);
  try {
    return error.message;
  } catch {
    // GIO quoted a name that is not UTF-8, and GJS refuses to convert such a string.
    return GLib.strerror(84 /* EILSEQ */);
  }
}

/** The cause alone ("Permission denied"), without the path that GIO puts before it. */
export function causeOf(error: unknown): string {
  return error instanceof Explanation ? error.message : messageOf(error).replace(/^.*: /s, '');
}

/** Lets work run on. Cancellation ends it quietly; any other failure is a bug and is logged. */
export function inBackground(work: Promise<unknown>): void {
  work.catch((error: unknown) => {
    if (!isCancelled(error)) logError(error as Error);
  });
}
