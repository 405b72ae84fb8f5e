import { textOf, type NameId } from './names.js';

// GJS passes only UTF-8, so other arguments travel in octal and a shell turns them back into
// bytes. They reach it as data only. It then becomes the program, so that a kill hits that.
const UNESCAPE =
  'for a do shift; case $a in *\\\\*) a=$(printf "%b/" "$a"); a=${a%/};; esac; ' +
  'set -- "$@" "$a"; done; exec "$@"';

const inOctal = (id: NameId) =>
  id.replace(/\\x(..)/g, (_found, hex: string) => {
    return `\\0${parseInt(hex, 16).toString(8).padStart(3, '0')}`;
  });

/** A command that gives a program these words, whatever bytes they hold. */
export function commandOf(argv: NameId[]): string[] {
  const texts = argv.map(textOf);
  const exact = !texts.some((text) => text.includes('\ufffd'));
  return exact ? texts : ['/bin/sh', '-c', UNESCAPE, 'file-tree', ...argv.map(inOctal)];
}
