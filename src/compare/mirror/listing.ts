/** All that lies below one side of a mirror. */
import { childOf } from '../../files/identity.js';
import { can } from '../../files/location.js';
import { losslessTextOf, type NameId } from '../../files/names.js';
import { joinPath } from '../../files/paths.js';
import { Coverage } from '../../files/walk/coverage.js';
import { countOnDisk } from '../../files/walk/listing-check.js';
import { MAX_DEPTH } from '../../files/walk/policy.js';
import { Walker } from '../../files/walk/walker.js';
import { encodeLossless } from '../../platform/bytes.js';
import { countGarbage } from '../../platform/collector.js';
import { errorFor, Explanation } from '../../platform/errors.js';
import { batchesIn, nameIn } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { canUse } from '../../platform/requirements.js';
import { FolderLines, parseLine, type Line } from './folder-lines.js';

const MAX_ENTRIES = 2_000_000;
const EINVAL = 22;
/** A folder's size and date say nothing of what it holds. */
const FOLDER = 'd 0 0.000000 ';
const ATTRIBUTES =
  'standard::name,standard::type,standard::size,standard::is-symlink,standard::symlink-target,' +
  'time::modified,time::modified-usec';

/** What systems keep for themselves on a drive, and the folders in which our copies grow. */
const SPARED =
  /(^|\/)(\.Trash(-\d+|es)?|lost\+found|\$RECYCLE\.BIN|System Volume Information|\.file-tree-[0-9a-f]{12}\.part(-old)?)(\/|$)/;
/** Those of them that can be large. The others are listed, and dropped later. */
const PRUNED = ['-name', '.Trash-[0-9][0-9][0-9][0-9]', '-o', '-name', '$RECYCLE.BIN'];

/** Whether a path is, or lies in, one of those. */
export const isSpared = (path: NameId) => SPARED.test(path);

function lineOf(info: Gio.FileInfo): Line {
  const name = nameIn(info);
  // A server can list such a name, which would lead out of the folder.
  if (/^\.{0,2}$|\//.test(name)) throw errorFor(EINVAL);
  const { DIRECTORY, SPECIAL, SYMBOLIC_LINK } = Gio.FileType;
  const type = info.get_attribute_uint32('standard::type');
  const isLink = type === SYMBOLIC_LINK || info.get_attribute_boolean('standard::is-symlink');
  if (type === DIRECTORY && !isLink) return `${losslessTextOf(name)}/${FOLDER}`;
  const letter = isLink ? 'l' : type === SPECIAL ? 'p' : 'f';
  const size = info.get_attribute_uint64('standard::size');
  // A time before 1970 arrives as a huge unsigned number.
  const seconds = BigInt.asIntN(64, BigInt(info.get_attribute_as_string('time::modified') ?? 0));
  const fraction = String(info.get_attribute_uint32('time::modified-usec')).padStart(6, '0');
  const link = losslessTextOf(info.get_attribute_as_string('standard::symlink-target') ?? '');
  return `${losslessTextOf(name)}/${letter} ${size} ${seconds}.${fraction} ${link}`;
}

export class Listing {
  readonly coverage = new Coverage();
  readonly folders = new Map<NameId, FolderLines>();
  count = 0;

  constructor(
    readonly root: Gio.File,
    private readonly onProgress: () => void,
  ) {}

  linesIn(folder: NameId): Line[] {
    return this.folders.get(folder)?.lines ?? [];
  }

  /** It follows no link, and enters the drives that are mounted below the root. */
  async read(cancellable: Gio.Cancellable): Promise<void> {
    const walker = await Walker.at(this.root, 'everything', cancellable);
    if (!can('walk', this.root) || !(await canUse('find')))
      return walker.list([''], this.coverage, (folder) => this.#visit(folder, cancellable));
    const open: FolderLines[] = [];
    open[1] = this.#enter('');
    await walker.find({
      levels: MAX_DEPTH,
      isRelative: true,
      expression: [
        ...['-type', 'd', '-printf', `%d/%f/${FOLDER}\\0`],
        ...['(', '(', ...PRUNED, ')', '-prune', '-o', '-true', ')'],
        ...['-o', '-printf', '%d/%f/%y %s %T@ %l\\0'],
      ],
      coverage: this.coverage,
      onResume: (folder) => (open[0] = this.#enter(folder)),
      onRecords: (records) => this.#add(records, open),
    });
  }

  #enter(path: NameId): FolderLines {
    const folder = this.folders.get(path) ?? new FolderLines(path);
    this.folders.set(path, folder);
    this.coverage.mayDescend(path);
    return folder;
  }

  #add(records: Uint8Array, open: FolderLines[]): void {
    this.count += FolderLines.addRecords(records, open, ({ path }, name) =>
      this.#enter(joinPath(path, name)),
    );
    if (this.count > MAX_ENTRIES)
      throw new Explanation(format(_('A folder holds more than %d items.'), MAX_ENTRIES));
    this.onProgress();
  }

  async #visit(folder: NameId, cancellable: Gio.Cancellable): Promise<NameId[]> {
    const file = folder ? childOf(this.root, folder) : this.root;
    const inside: NameId[] = [];
    for await (const infos of batchesIn(file, ATTRIBUTES, cancellable)) {
      countGarbage(infos.length);
      const lines = infos.map(lineOf);
      const records = lines.map((line) => `0/${line}\0`).join('');
      this.#add(encodeLossless(records), [this.#enter(folder)]);
      for (const [name, { kind }] of lines.map(parseLine))
        if (kind === 'folder' && !isSpared(name)) inside.push(name);
    }
    await countOnDisk(file, cancellable);
    return inside;
  }
}
