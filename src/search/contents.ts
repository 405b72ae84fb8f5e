/**
 * Searching inside files. `rg` or `grep` picks those whose bytes may be the text in some encoding, and
 * `grep` confirms those that hold it as UTF-8. Only the few that remain are decoded here.
 */
import GLib from 'gi://GLib';

import { childOf } from '../files/identity.js';
import { endingOf, kindOfEnding } from '../files/kinds.js';
import { can } from '../files/location.js';
import { idFromText, printable, type NameId } from '../files/names.js';
import { ENOENT, parseComplaint } from '../files/walk/complaints.js';
import { Explanation, isCancelled } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { requireProgram } from '../platform/requirements.js';
import { hasProgram, runProgram } from '../platform/subprocess.js';
import { requireOnDisk } from '../platform/virtual-folders.js';
import { findBinaries } from './binaries.js';
import { isDocument, searchDocuments, type DocumentProblems } from './documents.js';
import { findLines, type Found, READ_LIMIT } from './lines.js';
import { TextPattern } from './text-pattern.js';

const COMPILED = /^(o|a|so|ko|rlib|rmeta|pyc|class|mo|exe|dll|lib|bin|wasm|pack|\d+)$/;

export interface Candidate {
  /** Below the root, as lossless text. */
  path: string;
  size: number;
}

/** Reading all of such a file for the sake of a rare UTF-16 text would take too long. */
function isLikelyBinary({ path, size }: Candidate): boolean {
  const ending = endingOf(path);
  const kind = kindOfEnding(ending);
  const isMedia = kind !== undefined && kind !== 'document' && kind !== 'code';
  return size > READ_LIMIT || isMedia || COMPILED.test(ending) || isDocument(path);
}

/** In bytes. Reading all of such a file costs no more than looking at its start. */
const SMALL_FILE = 16 << 10;

const isLikelyText = ({ path }: Candidate) => kindOfEnding(endingOf(path)) === 'code';

/** For `rg`: no settings of the user's, no decoding, and no folder that has taken a file's place. */
const ON_BYTES = [
  '--no-config',
  '--text',
  '--multiline',
  '--encoding=none',
  '--no-unicode',
  '--max-depth=0',
  '--threads=1',
  '--no-mmap',
];

const pathsIn = (output: string) =>
  output
    .split('\0')
    .slice(0, -1)
    .map((path) => path.slice('./'.length));

export function requireContents(root: Gio.File): void {
  if (!can('read contents', root))
    throw new Explanation(_('Contents can be searched only on a local disk'));
}

/** One text that files must hold, or must not. */
class Needle {
  readonly pattern: TextPattern;
  readonly inUtf8: string;
  readonly inAnyEncoding: string;

  constructor(
    text: string,
    readonly isExcluded: boolean,
  ) {
    this.pattern = new TextPattern(text);
    ({ inUtf8: this.inUtf8, inAnyEncoding: this.inAnyEncoding } = this.pattern);
  }
}

export class ContentSearch {
  readonly problems: DocumentProblems = { unreadable: 0, lacksPoppler: false };
  /** One complaint of grep for each file that it could not read. */
  readonly unreadFiles = new Set<string>();
  #needles: Needle[];
  /** The text that rows show. */
  #first: Needle | undefined;
  #inDocuments = new Map<NameId, Found>();

  constructor(
    private readonly root: Gio.File,
    texts: { text: string; isExcluded: boolean }[],
    readonly readsDocuments: boolean,
  ) {
    requireContents(root);
    this.#needles = texts.map(({ text, isExcluded }) => new Needle(text, isExcluded));
    this.#first = this.#needles.find(({ isExcluded }) => !isExcluded);
  }

  get matchesEmptyFiles(): boolean {
    return !this.#first;
  }

  /** Where a match holds the text. Null if that cannot be read now. */
  async locate(path: NameId, cancellable: Gio.Cancellable): Promise<Found | null> {
    return this.#inDocuments.get(path) ?? (await this.linesIn(path, 1, cancellable)).at(0) ?? null;
  }

  /** Of a text file, up to a limit. */
  linesIn(path: NameId, limit: number, cancellable: Gio.Cancellable): Promise<Found[]> {
    return this.#findLines(path, this.#first, limit, cancellable);
  }

  /** Those of the files that hold all that they must, and nothing that they must not. */
  async filter<T extends Candidate>(files: T[], cancellable: Gio.Cancellable): Promise<T[]> {
    await requireProgram('grep');
    await requireOnDisk(this.root, cancellable);
    for (const needle of this.#needles) {
      const documents = new Set(
        files.filter(({ path }) => this.readsDocuments && isDocument(path)),
      );
      const others = files.filter((file) => !documents.has(file));
      const holders = new Set([
        ...(await this.#amongTexts(others, needle, cancellable)),
        ...(await this.#amongDocuments([...documents], needle, cancellable)),
      ]);
      files = files.filter(({ path }) => holders.has(path) !== needle.isExcluded);
    }
    return files;
  }

  async #amongTexts(files: Candidate[], needle: Needle, cancellable: Gio.Cancellable) {
    const texts: string[] = [];
    const binaries: string[] = [];
    const unknown: string[] = [];
    const doubtful: string[] = [];
    for (const file of files) {
      // A name that is not UTF-8 cannot be passed to a program.
      if (/[\udc80-\udcff]/u.test(file.path)) doubtful.push(file.path);
      else if (isLikelyBinary(file)) binaries.push(file.path);
      else (file.size > SMALL_FILE && !isLikelyText(file) ? unknown : texts).push(file.path);
    }
    const areBinary = await findBinaries(this.root, unknown, cancellable);
    unknown.forEach((path, at) => areBinary[at] || texts.push(path));
    const possible = [
      ...((await this.#ripgrep(needle.inAnyEncoding, texts, cancellable)) ??
        (await this.#grep('-a', needle.inAnyEncoding, texts, cancellable))),
      ...(await this.#grep('-I', needle.inAnyEncoding, binaries, cancellable)),
    ];
    const confirmable = needle.pattern.isWhole ? possible : [];
    const holders = new Set(await this.#grep('-I', needle.inUtf8, confirmable, cancellable));
    for (const path of [...doubtful, ...possible]) {
      if (holders.has(path)) continue;
      const lines = await this.#findLines(idFromText(path), needle, 1, cancellable);
      if (lines.length > 0) holders.add(path);
    }
    return holders;
  }

  async #amongDocuments(files: Candidate[], needle: Needle, cancellable: Gio.Cancellable) {
    const paths = files.filter(({ size }) => size > 0).map(({ path }) => path);
    const uris = paths.map((path) => childOf(this.root, idFromText(path)).get_uri());
    const places = await searchDocuments(uris, needle.pattern, this.problems, cancellable);
    places.forEach((found, at) => {
      if (found && needle === this.#first) this.#inDocuments.set(idFromText(paths[at]), found);
    });
    return paths.filter((_path, at) => places[at]);
  }

  async #findLines(
    path: NameId,
    needle: Needle | undefined,
    limit: number,
    cancellable: Gio.Cancellable,
  ) {
    if (!needle) return [];
    return findLines(childOf(this.root, path), needle.pattern, limit, cancellable).catch(
      (error: unknown) => {
        if (isCancelled(error) || !(error instanceof GLib.Error)) throw error;
        return [];
      },
    );
  }

  /** It is three times as quick as `grep -a`. Null if it is missing, or has anything to complain of. */
  async #ripgrep(pattern: string, paths: string[], cancellable: Gio.Cancellable) {
    if (paths.length === 0 || !hasProgram('rg')) return null;
    const argv = ['rg', ...ON_BYTES, '-l0', '-e', pattern, ...paths.map((path) => `./${path}`)];
    const { status, output } = await runProgram(argv, { folder: this.root, cancellable });
    return status === 0 || status === 1 ? pathsIn(output) : null;
  }

  /** With `-I` it leaves a file at the first zero byte, and with `-a` it reads on. */
  async #grep(binary: '-a' | '-I', pattern: string, paths: string[], cancellable: Gio.Cancellable) {
    if (paths.length === 0) return [];
    let complaints = '';
    const onErrors = (lines: string) => void (complaints += lines);
    const { status, output } = await runProgram(
      [
        'grep',
        '-lZP',
        binary,
        '--devices=skip',
        '-e',
        pattern,
        ...paths.map((path) => `./${path}`),
      ],
      { folder: this.root, cancellable, env: { LC_ALL: 'C' }, onErrors },
    );
    let errors = '';
    for (const complaint of complaints.split(/^(?=grep: )/m)) {
      const { errno } = parseComplaint(complaint.trimEnd());
      const isOfFile = complaint.startsWith('grep: ./') && !complaint.includes('PCRE');
      if (!isOfFile) errors += complaint;
      else if (errno !== ENOENT) this.unreadFiles.add(complaint);
    }
    if (status < 0 || (status > 1 && errors))
      throw new Explanation(
        printable(errors.trim().replace(/[\udc80-\udcff]/gu, '\ufffd')) ||
          _('The search program was stopped'),
      );
    return pathsIn(output);
  }
}
