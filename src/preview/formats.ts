/** Which decoder a file needs, and what to say when that fails. */
import { volumeNamesOf } from '../files/archive/volume-names.js';
import { explainFault } from '../files/archive/wording.js';
import { describeType } from '../files/format.js';
import { endingOf, isRaw, kindOfEnding } from '../files/kinds.js';
import { printable } from '../files/names.js';
import Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { MAX_PIXELS, type Decoder, type Problem } from './decoders/types.js';

const OFFICE = /^(o[dt][tspg]|(doc|dot|xls|xlt|ppt|pps|pot)[xm])$/;
const ARCHIVE =
  /[/-](zip|tar|7z-compressed|rar|vnd\.rar|cpio|cd-image|java-archive|vnd\.ms-cab-compressed|vnd\.efi\.iso|vnd\.debian\.binary-package)$/;

export const isSpreadsheet = (name: string) => /^(o[dt]s|xl[st][xm])$/.test(endingOf(name));

export function decoderFor(name: string, contentType: string): Decoder | null {
  const ending = endingOf(name);
  // The system takes `.ts` for a video.
  if (kindOfEnding(ending) === 'code') return null;
  if (OFFICE.test(ending)) return 'office';
  if (ending === 'rtf' || ending === 'epub') return 'document';
  if (isRaw(ending)) return 'raw';
  if (contentType === 'application/pdf') return 'pdf';
  if (contentType.startsWith('image/')) return 'image';
  const isText = Gio.content_type_is_a(contentType, 'text/plain');
  if (/^(audio|video)\/|\/ogg$/.test(contentType) && !isText) return 'media';
  return ARCHIVE.test(contentType) || /^(cb[zr7]|zipx)$/.test(ending) || volumeNamesOf(name)
    ? 'archive'
    : null;
}

export function explain(problem: Problem, contentType: string): string {
  switch (problem.reason) {
    case 'damaged':
      return _('This file is damaged or cut off, or takes too much to read.');
    case 'password':
      return _('This file has a password. Open it to enter that.');
    case 'no decoder':
      return format(_('No decoder is installed for this type: %s'), describeType(contentType));
    case 'no codec':
      return format(_('A GStreamer plugin is missing: %s'), printable(problem.detail));
    case 'missing':
      return format(_('This preview needs %s, which is not installed.'), problem.detail);
    case 'unreadable':
      return printable(problem.detail);
    case 'archive':
      return problem.fault.reason === 'encrypted'
        ? explain({ reason: 'password' }, contentType)
        : explainFault(problem.fault);
    case 'too large': {
      const message = _('This image has %1$d × %2$d pixels. Previews end at %3$d megapixels.');
      return format(message, problem.width, problem.height, MAX_PIXELS / 1e6);
    }
  }
}
