/** What to say of an archive that cannot be read or written. */
import { helperEnded } from '../../platform/helpers.js';
import { formatSize } from '../format.js';
import { printable, textOf } from '../names.js';
import { sevenZipProgram } from './seven-zip-program.js';
import type { Fault } from './types.js';
import { _, format } from '../../platform/i18n.js';

/** `room` is how many bytes were free. */
export function explainFault(fault: Fault, room: number | null = null): string {
  const detail = 'detail' in fault ? printable(textOf(fault.detail)) : '';
  const path = 'path' in fault && fault.path && printable(textOf(fault.path));
  const withAdvice = (sentence: string) =>
    sevenZipProgram() ? sentence : `${sentence} ${_('With 7-Zip installed, it may open.')}`;
  const encrypted = () => withAdvice(_('It is encrypted in a way that cannot be read here.'));
  const sentences: Record<Fault['reason'], () => string> = {
    password: encrypted,
    encrypted,
    names: () => helperEnded().message,
    changed: () => format(_('“%s” changed while it was being read.'), detail),
    'no archive': () => _('It does not begin as any kind of archive does.'),
    empty: () => _('It holds no files.'),
    'no room': () =>
      format(_('It would take more than the %s that are free.'), formatSize(room ?? 0)),
    outside: () =>
      format(_('Its entry “%s” leads out of the folder, so nothing was extracted.'), detail),
    'no library': () => format(_('The library %s is not installed.'), detail),
    'no volume': () =>
      format(_('It is one part of several, and the part “%s” is missing.'), detail),
    method: () =>
      withAdvice(format(_('It was packed in a way that cannot be read here (%s).'), detail)),
    unknown: () =>
      withAdvice(format(_('It cannot be read here, and may or may not be sound (%s).'), detail)),
    damaged: () => format(_('It is damaged or cut off (%s).'), detail),
    'damaged or wrong password': () =>
      format(_('It is damaged, unless the password is wrong (%s).'), detail),
    'other password': () =>
      format(_('Its entry “%s” is damaged, or has another password.'), detail),
    system: () => (path ? format(_('%1$s: %2$s'), path, detail) : detail),
  };
  return sentences[fault.reason]();
}
