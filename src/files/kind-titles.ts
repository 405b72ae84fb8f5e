import type { Kind } from './kinds.js';
import { _ } from '../platform/i18n.js';

export function titleOfKind(kind: Kind): string {
  return {
    image: _('Images'),
    video: _('Videos'),
    audio: _('Audio'),
    document: _('Documents'),
    archive: _('Archives'),
    code: _('Code'),
  }[kind];
}
