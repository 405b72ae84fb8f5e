/** One run of `git status`, ready for look-ups by a path below the top of the working tree. */
import { idFromText, printable, textOf, type NameId } from '../files/names.js';
import { parentPath } from '../files/paths.js';
import type Gio from '../platform/gio.js';
import { streamGit, type GitArguments } from '../platform/git-command.js';
import { Pacer } from '../platform/schedule.js';
import type { LargeFiles } from './large-files.js';
import { stronger, type GitStatus } from './status.js';

const MAX_ENTRIES = 200_000;

/** How many fields stand before the path in each kind of record. */
const FIELDS: Record<string, number | undefined> = { '1': 8, '2': 9, u: 10, '?': 1, '!': 1 };

function statusOfRecord(record: string): GitStatus {
  const [kind, , staged, unstaged] = record;
  if (kind === '?') return 'untracked';
  if (kind === '!') return 'ignored';
  if (kind === 'u') return 'conflicted';
  if (staged === 'D' || unstaged === 'D') return 'deleted';
  if (staged === 'R' || unstaged === 'R') return 'renamed';
  return /[AC]/.test(staged + unstaged) ? 'added' : 'modified';
}

export class Snapshot {
  /** Empty when HEAD is detached. */
  branch: NameId = '';
  /** Empty before the first commit. */
  commit = '';
  /** There were more entries than are kept. */
  partial = false;
  readonly entries = new Map<NameId, GitStatus>();
  /** The strongest change below each folder that has one; the top's path is empty. */
  readonly folders = new Map<NameId, GitStatus>();
  /** The entries that are submodules, or other repositories that git does not go into. */
  readonly repositories = new Set<NameId>();

  #skipsOldName = false;
  /** The files whose only change is in their unstaged contents, with their blobs in the index. */
  #edited = new Map<NameId, string>();

  /** Null if git refuses or fails. */
  static async take(
    top: Gio.File,
    untracked: boolean,
    largeFiles: LargeFiles,
    cancellable: Gio.Cancellable,
  ): Promise<Snapshot | null> {
    const args: GitArguments = ['status', '--porcelain=v2', '-z', '--branch', '--no-ahead-behind'];
    args.push(...(untracked ? ['-uall', '--ignored=matching'] : ['-uno']));
    // Finding renames reads old contents, which a partial clone may lack.
    for (const extra of [[], ['--no-renames']]) {
      const snapshot = new Snapshot();
      const pacer = new Pacer(cancellable);
      const options = { folder: top, atTop: true, cancellable };
      const { status } = await streamGit([...args, ...extra], options, async (records) => {
        for (const record of records.split('\0').slice(0, -1)) {
          snapshot.#add(record);
          if (pacer.due) await pacer.rest();
        }
      });
      if (status !== 0) continue;
      const edited = snapshot.#edited;
      for (const path of await largeFiles.unchangedAmong(edited, cancellable)) edited.delete(path);
      const paths = [...edited.keys()];
      await pacer.each(paths.length, (at) => snapshot.#set(paths[at], 'modified'));
      edited.clear();
      return snapshot;
    }
    return null;
  }

  get headName(): string {
    return printable(textOf(this.branch)) || this.commit.slice(0, 7);
  }

  statusOf(path: NameId): GitStatus | null {
    const own = this.entries.get(path);
    const found = own === 'deleted' ? 'modified' : (own ?? null);
    return stronger(found, this.folders.get(path) ?? null) ?? this.#inherited(path);
  }

  /** Git names an ignored folder, or another repository, without going into it. */
  #inherited(path: NameId): GitStatus | null {
    for (let above = parentPath(path); above; above = parentPath(above)) {
      const status = this.entries.get(above);
      if (status === 'ignored' || status === 'untracked') return status;
    }
    return null;
  }

  #add(record: string): void {
    if (this.#skipsOldName) {
      this.#skipsOldName = false;
      return;
    }
    const fields = FIELDS[record[0]];
    if (fields === undefined) {
      const [, key, value] = record.split(' ');
      if (key === 'branch.head' && value !== '(detached)') this.branch = idFromText(value);
      if (key === 'branch.oid' && value !== '(initial)') this.commit = value;
      return;
    }
    this.#skipsOldName = record[0] === '2';
    this.partial = this.entries.size + this.#edited.size >= MAX_ENTRIES;
    if (this.partial) return;

    let start = 0;
    for (let field = 0; field < fields; field++) start = record.indexOf(' ', start) + 1;
    const path = idFromText(record.slice(start, record.endsWith('/') ? -1 : undefined));
    if (/^[12u] .. S|^\? .*\/$/s.test(record)) this.repositories.add(path);
    const blob = /^1 \.M N\.{3} \d+ (100\d+) \1 \w+ (\w+)/.exec(record)?.[2];
    if (blob) this.#edited.set(path, blob);
    else this.#set(path, statusOfRecord(record));
  }

  #set(path: NameId, status: GitStatus): void {
    this.entries.set(path, status);
    if (status !== 'ignored') this.#rollUp(path, status === 'deleted' ? 'modified' : status);
  }

  #rollUp(path: NameId, status: GitStatus): void {
    for (let folder = path; folder;) {
      folder = parentPath(folder);
      const before = this.folders.get(folder) ?? null;
      if (stronger(before, status) === before) return;
      this.folders.set(folder, status);
    }
  }

  equals(other: Snapshot): boolean {
    if (this.headName !== other.headName || this.entries.size !== other.entries.size) return false;
    for (const [path, status] of this.entries) if (other.entries.get(path) !== status) return false;
    return true;
  }
}
