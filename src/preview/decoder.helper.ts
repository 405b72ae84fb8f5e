/** A process that does one `Job`, which is its argument. */
import Gio from 'gi://Gio';
import System from 'system';

import { withArchive } from '../files/archive/open.js';
import { type ArchiveEntry, Faulted, type Format } from '../files/archive/types.js';
import { photoTagsOf } from '../files/camera/tags.js';
import { writeJson, writeOutput } from '../platform/helper-io.js';
import { onTooLarge, type Decoded } from './decoders/image.js';
import { decodeOfficeText, decodeSheets } from './decoders/office.js';
import { decodePicture, problemOf } from './decoders/picture.js';
import type { Job, Problem } from './decoders/types.js';

const MAX_ENTRIES = 10_000;
/** In milliseconds. To list a compressed tar, all of it must be unpacked. */
const LISTING_TIME = 3000;

function listArchive(file: Gio.File): Decoded {
  const entries: ArchiveEntry[] = [];
  const started = Date.now();
  let format: Format | undefined;
  try {
    return withArchive(file, {}, (archive) => {
      ({ format } = archive);
      for (const entry of archive.entries()) {
        if (entries.length === MAX_ENTRIES) return { entries, format, more: true };
        entries.push(entry);
        if (Date.now() - started > LISTING_TIME) return { entries, format, more: true };
      }
      return { entries, format };
    });
  } catch (error) {
    const problem: Problem =
      error instanceof Faulted ? { reason: 'archive', fault: error.fault } : problemOf(error);
    return { entries, format, problem };
  }
}

function decode(job: Job): Decoded {
  const file = Gio.File.new_for_uri(job.uri);
  if (job.decoder === 'archive') return listArchive(file);
  if (job.decoder === 'document') return decodeOfficeText(file);
  if (job.decoder === 'sheets') return decodeSheets(file);
  const decoded = decodePicture(job);
  if (job.decoder === 'pdf' || job.decoder === 'office') return decoded;
  const { camera, taken } = photoTagsOf(file);
  return { ...decoded, tags: { ...decoded.tags, camera, taken } };
}

function answer({ picture, ...rest }: Decoded): void {
  const layout = picture && {
    width: picture.width,
    height: picture.height,
    stride: picture.rowstride,
    alpha: picture.has_alpha,
  };
  writeJson({ ...rest, layout });
  if (picture) writeOutput(picture.get_pixels());
  System.exit(0);
}

onTooLarge((problem) => answer({ problem }));
try {
  answer(decode(JSON.parse(System.programArgs[0]) as Job));
} catch (error) {
  answer({ problem: problemOf(error) });
}
