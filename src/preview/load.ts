/** Decides what a file's preview is, and reads no more of the file than that needs. */
import GLib from 'gi://GLib';

import { formatSize } from '../files/format.js';
import { displayNameOf } from '../files/labels.js';
import { printable, textOf } from '../files/names.js';
import { requireTargetResponse } from '../files/walk/responding.js';
import { causeOf, Explanation, isIoError } from '../platform/errors.js';
import { targetInfoOf } from '../platform/files.js';
import Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { MAX_QUICK_COPY, realFiles, virtualFolderOf } from '../platform/virtual-folders.js';
import { other, type Preview, type Request } from './content.js';
import { loadChanges, loadContent } from './file-content.js';
import { loadFolder } from './folder.js';
import { reading } from '../platform/reader.js';
import { TEXT_BYTES } from './text.js';

// None of these opens the file.
const ATTRIBUTES = [
  'standard::type,standard::size,standard::fast-content-type,standard::symlink-target',
  'time::modified,time::created',
].join();

/** Rejects only when cancelled: any other failure becomes the preview's note. */
export async function loadPreview(
  file: Gio.File,
  cancellable: Gio.Cancellable,
  request: Request = {},
): Promise<Preview> {
  const preview: Preview = {
    file,
    contentType: null,
    size: null,
    modified: null,
    created: null,
    linkTarget: null,
    views: [],
    view: null,
    content: other(null),
  };
  try {
    await requireTargetResponse(file);
    const info = await targetInfoOf(file, ATTRIBUTES, cancellable);
    const target = info.get_attribute_as_string('standard::symlink-target');
    preview.linkTarget = target === null ? null : printable(textOf(target));
    preview.contentType = info.get_attribute_string('standard::fast-content-type');
    preview.modified = info.get_attribute_uint64('time::modified') || null;
    preview.created = info.get_attribute_uint64('time::created') || null;

    const type = info.get_attribute_uint32('standard::type');
    if (type === Gio.FileType.DIRECTORY) {
      preview.contentType = 'inode/directory';
      preview.content = await loadFolder(file, cancellable);
    } else if (type === Gio.FileType.REGULAR) {
      if (info.has_attribute('standard::size')) preview.size = info.get_size();
      preview.content = await loadFile(file, preview, cancellable, request);
    } else if (type === Gio.FileType.SYMBOLIC_LINK) {
      preview.content = other(_('The target of this link is missing or out of reach.'));
    } else if (type === Gio.FileType.SPECIAL) {
      preview.content = other(_('Pipes, sockets and devices are never opened for a preview.'));
    }
  } catch (error) {
    if (!(error instanceof GLib.Error || error instanceof Explanation)) throw error;
    preview.content = other(causeOf(error));
    // Git still has the lines of a deleted file.
    if (request.changes && isIoError(error, Gio.IOErrorEnum.NOT_FOUND)) {
      preview.content = await loadChanges(request, cancellable);
      preview.views = ['changes'];
      preview.view = 'changes';
    }
  }
  cancellable.set_error_if_cancelled();
  return preview;
}

/** Also corrects the preview's content type, which so far comes from the name alone. */
async function loadFile(
  listed: Gio.File,
  preview: Preview,
  cancellable: Gio.Cancellable,
  request: Request,
): Promise<Preview['content']> {
  // The kernel's files claim to be empty too, and reading some of them waits or takes data away.
  if (preview.size === 0) return other(_('This file is empty.'));
  if (virtualFolderOf(listed) && (preview.size ?? 0) > MAX_QUICK_COPY) {
    const limit = formatSize(MAX_QUICK_COPY);
    return other(format(_('In an archive, files larger than %s are not previewed.'), limit));
  }
  const [file] = await realFiles([listed], cancellable);
  preview.file = file;
  return reading(file, cancellable, async (read) => {
    const head = await read(TEXT_BYTES);
    const [type] = Gio.content_type_guess(displayNameOf(file), head.subarray(0, 4096));
    preview.contentType = type;
    return loadContent({ file, type, head, read, cancellable }, request, preview);
  });
}
