/** A process that does one `Job`, which is its argument. */
import Gio from 'gi://Gio';
import System from 'system';

import { ArchiveReader, type ArchiveEntry } from '../files/archive/reader.js';
import { photoTagsOf } from '../files/exif.js';
import { localPathOf } from '../files/identity.js';
import { idFromText } from '../files/names.js';
import { writeJson, writeOutput } from '../platform/helper-io.js';
import { onTooLarge, type Decoded } from './decoders/image.js';
import { decodeOfficeText } from './decoders/office.js';
import { decodePicture, problemOf } from './decoders/picture.js';
import type { Job } from './decoders/types.js';

const MAX_ENTRIES = 10_000;
/** In milliseconds. To list a compressed tar, all of it must be unpacked. */
const LISTING_TIME = 3000;

function listArchive(file: Gio.File): Decoded {
  const entries: ArchiveEntry[] = [];
  const started = Date.now();
  try {
    // GVfs gives a server's files a path too.
    const reader = new ArchiveReader(localPathOf(file) ?? idFromText(file.get_path() ?? ''));
    for (const entry of reader.entries()) {
      if (entries.length === MAX_ENTRIES) return { entries, more: true };
      entries.push(entry);
      if (Date.now() - started > LISTING_TIME) return { entries, more: true };
    }
    return { entries };
  } catch (error) {
    return { entries, problem: problemOf(error) };
  }
}

function decode(job: Job): Decoded {
  const file = Gio.File.new_for_uri(job.uri);
  if (job.decoder === 'archive') return listArchive(file);
  if (job.decoder === 'office-text') return decodeOfficeText(file);
  const decoded = decodePicture(job);
  return job.decoder === 'image' ? { ...decoded, tags: photoTagsOf(file) } : decoded;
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
