/**
 * The system's 7-Zip, for what libarchive cannot read. It only ever prints: a listing, and then the
 * entries' data one after another. Names, sizes and files on disk stay our business.
 */
import { decodeLossless } from '../../platform/bytes.js';
import Gio from '../../platform/gio.js';
import { Block } from '../../platform/raw-file.js';
import { hasProgram } from '../../platform/subprocess.js';
import { commandOf } from '../command.js';
import { localPathOf } from '../identity.js';
import { idFromText, type NameId } from '../names.js';
import { sevenZipProgram } from './seven-zip-program.js';
import { type Archive, type ArchiveEntry, damaged, Faulted, type Format } from './types.js';
import type { Member, ReadOptions } from './types.js';

const BLOCK = 1 << 18;
/** Up to so many entries are asked for by name. Of more, all are unpacked and the others dropped. */
const MAX_NAMED = 100;

/** 7-Zip may end without reading the password, and writing it after that would end us too. */
const PASS_ON_LINE = [
  '/bin/sh',
  '-c',
  'IFS= read -r line; printf "%s\\n" "$line" | "$@"',
  'file-tree',
];

class Run {
  readonly output: Gio.InputStream;
  #child: Gio.Subprocess;
  #errors: Gio.FileIOStream;

  constructor(args: NameId[], password = '') {
    const { STDIN_PIPE, STDOUT_PIPE } = Gio.SubprocessFlags;
    const launcher = Gio.SubprocessLauncher.new(STDIN_PIPE | STDOUT_PIPE);
    launcher.setenv('LC_ALL', 'C.UTF-8', true);
    // A pipe could fill up while we wait for the data.
    const [log, errors] = Gio.File.new_tmp(null);
    launcher.set_stderr_file_path(log.get_path());
    // With a terminal, older versions would ask for the password there.
    const argv = [...(hasProgram('setsid') ? ['setsid'] : []), sevenZipProgram() ?? '7z', ...args];
    try {
      this.#child = launcher.spawnv([...PASS_ON_LINE, ...commandOf(argv)]);
    } finally {
      log.delete(null);
    }
    this.#errors = errors;
    this.output = this.#child.get_stdout_pipe() as Gio.InputStream;
    const input = this.#child.get_stdin_pipe();
    input?.write_all(new TextEncoder().encode(`${password || '?'}\n`), null);
    input?.close(null);
  }

  /** Throws unless all went well. `printed` may hold complaints too. */
  finish(printed = ''): void {
    this.#child.wait(null);
    const errors = this.#errors.get_input_stream().read_bytes(4096, null).toArray();
    if (this.#child.get_successful()) return;
    const said = `${decodeLossless(errors)}\n${printed}`;
    if (/Wrong password/i.test(said)) throw new Faulted({ reason: 'password' });
    const detail = /CRC Failed|Data Error|Headers Error|Unexpected end of \w+/i.exec(said)?.[0];
    if (detail && !/Unsupported Method/i.test(said)) throw damaged(detail);
    throw new Faulted({ reason: 'unknown', detail: said.trim().split('\n')[0] });
  }

  stop(): void {
    this.output.close(null);
    this.#child.force_exit();
  }
}

function entryOf(fields: Map<string, string>): ArchiveEntry {
  const field = (name: string) => fields.get(name) ?? '';
  const [, type, rights = ''] =
    /([-dlpcbs])([-rwxsStT]{9})/.exec(field('Attributes') + field('Mode')) ?? [];
  const isFolder = field('Folder') === '+' || /^\w*D/.test(field('Attributes'));
  const original = field('Hard Link');
  const target = original || field('Symbolic Link');
  const modified = new Date(field('Modified').slice(0, 19).replace(' ', 'T')).getTime() / 1000;
  return {
    path: idFromText(field('Path')),
    kind: isFolder ? 'folder' : original ? 'hard link' : target || type === 'l' ? 'link' : 'file',
    size: isFolder ? 0 : Number(field('Size')),
    mode: [...rights].reduce((mode, right) => mode * 2 + Number(/[a-z]/.test(right)), 0),
    modified: Number.isNaN(modified) ? null : modified,
    target: target ? idFromText(target) : undefined,
    isEncrypted: field('Encrypted') === '+',
  };
}

export class SevenZipArchive implements Archive {
  /** As 7-Zip names them. */
  #listed: ArchiveEntry[];
  #entries: ArchiveEntry[];
  #args: NameId[];

  /** `file` is the part that 7-Zip wants to be given. `known` are a zip's entries, whose names it would guess at. */
  constructor(
    file: Gio.File,
    readonly format: Format,
    private readonly options: ReadOptions,
    known?: ArchiveEntry[],
  ) {
    const path = localPathOf(file) ?? idFromText(file.get_path() ?? '');
    // Naming the format keeps it from opening what is stored inside.
    const type = /\.001$/.test(path) ? `-t${format}.split` : `-t${format}`;
    this.#args = [type, '-spd', '-sccUTF-8', '--', path];
    this.#listed = this.#list();
    this.#entries = known ?? this.#listed;
    const sizes = (entries: ArchiveEntry[]) => entries.map(({ size }) => size).join();
    if (sizes(this.#entries) !== sizes(this.#listed)) throw damaged('7-Zip lists other entries');
  }

  entries(): ArchiveEntry[] {
    return this.#entries;
  }

  *members(wanted?: Set<number>): Generator<Member> {
    const names = this.#namesFor(wanted);
    const printed = [...this.#listed.keys()].filter(
      (at) => !names || names.has(this.#listed[at].path),
    );
    const total = printed.reduce((sum, at) => sum + this.#listed[at].size, 0);
    const run = new Run(['x', '-so', ...this.#args, ...(names ?? [])], this.options.password);
    const block = new Block(BLOCK);
    const { onProgress } = this.options;
    let done = 0;
    function* upTo(end: number, start = done) {
      while (done < end) {
        const { address, length } = block.readFrom(run.output, end - done);
        if (length === 0) run.finish();
        if (length === 0) throw damaged('An entry does not have its stated size');
        yield { address, length, offset: done - start };
        done += length;
        onProgress?.(done, total);
      }
    }
    try {
      for (const index of printed) {
        const entry = this.#entries[index];
        const end = done + entry.size;
        if (!wanted || wanted.has(index)) yield { index, entry, data: () => upTo(end) };
        for (const rest = upTo(end); !rest.next().done;);
      }
      if (block.readFrom(run.output).length > 0)
        throw damaged('An entry does not have its stated size');
      // Only now does it say whether the checksums held.
      run.finish();
    } finally {
      run.stop();
      block.free();
    }
  }

  /** Null if all must be asked for. A folder's name would bring all that it holds. */
  #namesFor(wanted?: Set<number>): Set<NameId> | null {
    const entries = this.#listed.filter((_entry, at) => wanted?.has(at));
    // 7-Zip lists a name that it cannot print with these in it, and then does not know it.
    const isPlain = ({ path, kind }: ArchiveEntry) =>
      kind !== 'folder' && /^[^/]/.test(path) && !/\\x(5c|ef|[01].)|(^|\/)\.|_/.test(path);
    const canName = entries.length > 0 && entries.length <= MAX_NAMED && entries.every(isPlain);
    return canName ? new Set(entries.map(({ path }) => path)) : null;
  }

  #list(): ArchiveEntry[] {
    const run = new Run(['l', '-slt', ...this.#args], this.options.password);
    const all = Gio.MemoryOutputStream.new_resizable();
    all.splice(run.output, Gio.OutputStreamSpliceFlags.CLOSE_TARGET, null);
    const text = decodeLossless(all.steal_as_bytes().toArray());
    const [head, ...tables] = text.split('\n----------\n');
    run.finish(head);
    const records = (tables.at(-1) ?? '')
      .split('\n\n')
      .filter((record) => /^Path = /m.test(record));
    return records.map((record) => {
      const lines = [...record.matchAll(/(?:^|\n)([\w ]+) = ([^\n]*)/g)];
      return entryOf(new Map(lines.map(([, name, value]) => [name, value])));
    });
  }
}
