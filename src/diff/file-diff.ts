/** How two files differ. */
import { detailsOf, queryDetails, type Details } from '../files/details.js';
import { displayNameOf } from '../files/labels.js';
import { PathResolver } from '../files/path-resolver.js';
import { causeOf, Explanation, isCancelled } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { askHelper, helperEnded } from '../platform/helpers.js';
import { _, format } from '../platform/i18n.js';
import { realFiles } from '../platform/virtual-folders.js';
import { MAX_SECONDS, type Outcome, type Report, type Request, type Row } from './protocol.js';

export interface FileDiff extends Outcome {
  details: Details[];
  /** The two names lead to one file, so neither is a copy. */
  isOneFile: boolean;
  /** None unless some lines differ. */
  rows: Row[];
}

interface Options {
  /** With the number of bytes of each that have been compared. */
  onProgress?: (bytes: number) => void;
  seconds?: number;
}

/** Links are followed. For a file in an archive, what is read is a copy. */
async function locate(file: Gio.File, cancellable: Gio.Cancellable) {
  try {
    const info = await queryDetails(file, cancellable);
    const details = detailsOf(info);
    if (details.isBrokenLink)
      throw new Explanation(_('The target of this link is missing or out of reach.'));
    if (info.get_attribute_uint32('standard::type') !== Gio.FileType.REGULAR)
      throw new Explanation(_('It is not an ordinary file.'));
    if (details.isUnreadable) throw new Explanation(_('You are not allowed to read it.'));
    const [real] = await realFiles([file], cancellable);
    return { uri: real.get_uri(), details };
  } catch (error) {
    if (isCancelled(error)) throw error;
    throw new Explanation(format(_('“%1$s”: %2$s'), displayNameOf(file), causeOf(error)));
  }
}

async function areOneFile(files: Gio.File[], cancellable: Gio.Cancellable): Promise<boolean> {
  const resolver = new PathResolver(cancellable);
  const [left, right] = await Promise.all(files.map((file) => resolver.ofTarget(file)));
  return (await resolver.sameness(left, right)) === 'same';
}

export async function diffFiles(
  files: Gio.File[],
  cancellable: Gio.Cancellable,
  { onProgress, seconds = MAX_SECONDS }: Options = {},
): Promise<FileDiff> {
  // In turn, since each may ask for an archive's password.
  const located = [await locate(files[0], cancellable), await locate(files[1], cancellable)];
  const details = located.map((each) => each.details);
  const isOneFile = await areOneFile(files, cancellable);
  if (isOneFile) return { details, isOneFile, areEqual: true, rows: [] };

  const request: Request = {
    uris: located.map(({ uri }) => uri),
    sizes: details.map(({ size }) => size),
    seconds,
  };
  const rows: Row[] = [];
  let outcome: Outcome | undefined;
  await askHelper<Report>('diff', [request], { cancellable }, (report) => {
    if (report.problem) throw new Explanation(report.problem);
    if (report.read) onProgress?.(report.read);
    rows.push(...(report.rows ?? []));
    outcome ??= report.outcome;
  });
  if (!outcome) throw helperEnded();
  return { ...outcome, details, isOneFile, rows };
}
