import Gio from 'gi://Gio';

import { NeedsPassword } from '../../files/documents/pdf.js';
import { causeOf } from '../../platform/errors.js';
import { MissingLibrary } from '../../platform/libraries.js';
import { decodeImage, type Decoded } from './image.js';
import { decodeMedia } from './media.js';
import { decodeOfficePicture } from './office.js';
import { decodePage } from './pdf.js';
import { decodeRaw } from './raw.js';
import { Refusal, type Job, type Problem } from './types.js';

/** Previews and thumbnails both get their pictures here. */
export function decodePicture(job: Job): Decoded {
  const { decoder, side } = job;
  const file = Gio.File.new_for_uri(job.uri);
  if (decoder === 'image') return decodeImage(file, job.contentType, side);
  if (decoder === 'raw') return decodeRaw(file, job.contentType, side);
  if (decoder === 'media') return decodeMedia(file, side);
  if (decoder === 'office') return decodeOfficePicture(file, side);
  return decodePage(file, side, job.page);
}

export function problemOf(error: unknown): Problem {
  if (error instanceof Refusal) return error.problem;
  if (error instanceof NeedsPassword) return { reason: 'password' };
  if (error instanceof MissingLibrary) return { reason: 'missing', detail: error.message };
  if (error instanceof Gio.IOErrorEnum) return { reason: 'unreadable', detail: causeOf(error) };
  return { reason: 'damaged' };
}
