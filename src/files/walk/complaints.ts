/** Reads what `find`, `ls` and `grep` write to standard error in the C locale. */
import GLib from 'gi://GLib';

import { idFromBytes, type NameId } from '../names.js';

export const ENOENT = 2;
export const ENOTDIR = 20;

/** In the words of glibc and of musl. */
const ERRNOS: [words: RegExp, errno: number][] = [
  [/Operation not permitted/, 1],
  [/No such file or directory/, ENOENT],
  [/Input\/output error|I\/O error/, 5],
  [/Permission denied/, 13],
  [/No such device$/, 19],
  [/Not a directory/, ENOTDIR],
  [/File ?name too long/, 36],
  [/Too many levels of symbolic links|Symbolic link loop/, 40],
  [/Bad message/, 74],
  [/Transport endpoint is not connected|Socket not connected/, 107],
  [/timed out/, 110],
  [/Host is down/, 112],
  [/Stale file handle/, 116],
  [/Structure needs cleaning/, 117],
];

const ESCAPES: Record<string, number> = { a: 7, b: 8, t: 9, n: 10, v: 11, f: 12, r: 13 };

export interface Complaint {
  /** As the program printed it, if it names one. */
  path: NameId | null;
  errno: number | null;
  /** In the user's language, if the error is a known one. */
  cause: string;
}

function unquote(text: string): NameId {
  return text.replace(/\\([0-7]{3}|.)/g, (_found, code: string) =>
    idFromBytes([code.length === 3 ? parseInt(code, 8) : (ESCAPES[code] ?? code.charCodeAt(0))]),
  );
}

export function parseComplaint(line: string): Complaint {
  const quoted = /'((?:[^'\\]|\\.)*)'/.exec(line)?.[1];
  const words = line.replace(/^.*: /s, '');
  const errno = ERRNOS.find(([known]) => known.test(words))?.[1] ?? null;
  return {
    path: quoted === undefined ? null : unquote(quoted),
    errno,
    cause: errno === null ? words : GLib.strerror(errno),
  };
}
