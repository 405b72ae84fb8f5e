/** How to ask an editor for a line. */
import { textEditorTakesLine } from '../platform/versions.js';

/** `%d` is the line. `%f` is the file, where that must be in the same word. */
const WAYS: Record<string, string> = {
  'gedit pluma xed vim gvim nvim vi nano emacs emacsclient micro': '+%d',
  'kate kwrite geany mousepad': '--line=%d',
  'code codium code-oss': '--goto %f:%d',
  'subl sublime_text zed zeditor hx': '%f:%d',
};

const FILE_CODE = /(?:^|\s)(@@u? )?%[fFuU](?=\s|$)/;

/** An app's `Exec` line, changed to open its file at a line. Null if it is no editor that we know. */
export function execAtLine(exec: string, line: number): string | null {
  const code = FILE_CODE.exec(exec);
  if (!code) return null;
  const before = exec.slice(0, code.index);
  const after = exec.slice(code.index + code[0].length);
  const words = before.replaceAll('"', '').split(/\s+/);
  // Flatpak names the real program in an option.
  const program = words.find((word) => word.startsWith('--command=')) ?? words[0];
  const name = program.replace(/^.*[/=]/, '');
  // It wants the line after the file.
  if (name === 'gnome-text-editor') return textEditorTakesLine ? `${exec} +${line}` : null;
  const way = Object.entries(WAYS).find(([names]) => names.split(' ').includes(name))?.[1];
  if (!way) return null;
  const options = way.replace('%d', String(line));
  if (!way.includes('%f')) return `${before.replace(/ --$/, '')} ${options}${code[0]}${after}`;
  // Flatpak hands over only a word that is a path and nothing else.
  return code[1] ? null : `${before} ${options}${after}`;
}
