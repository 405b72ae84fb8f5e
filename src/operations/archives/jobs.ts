/** Extracting and compressing. */
import { Faulted } from '../../files/archive/types.js';
import { archiveStem, volumeNamesOf } from '../../files/archive/volume-names.js';
import { explainFault } from '../../files/archive/wording.js';
import {
  childOf,
  fileAt,
  idOf,
  isLocal,
  localPathOf,
  parentOf,
  pathBelow,
} from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { idFromText, printable, textOf, type NameId } from '../../files/names.js';
import { lastName } from '../../files/paths.js';
import type { Gap } from '../../files/walk/coverage.js';
import { orElse } from '../../platform/errors.js';
import { Pacer } from '../../platform/schedule.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { chunks } from '../disk/commands.js';
import { commonFolder, inParallel, isTouchedSince, list, pathOf } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import type { Job } from '../jobs/job.js';
import { bytesIn, scan, type Manifest } from '../disk/manifest.js';
import { itemsOf, type Operations } from '../operations.js';
import { produce, type Product } from '../transfer/produce.js';
import { Refusal, type Decisions } from '../types.js';
import { NoPassword, OpenedArchive } from './opened-archive.js';
import type { ArchiveFormat, Packing } from './protocol.js';
import { runOrder } from './run.js';

/** GVfs gives a server's files a path too. */
function readablePath(file: Gio.File): NameId {
  const path = localPathOf(file) ?? idFromText(file.get_path() ?? '');
  if (!path) throw new Refusal(_('Copy it to this computer first.'));
  return path;
}

/** Runs `read`, and refuses its result if a file was edited during a pause, and so may be torn. */
async function unlessEdited<T>(
  { pause }: JobContext,
  paths: NameId[],
  read: () => Promise<T>,
): Promise<T> {
  const { count } = pause;
  const started = Date.now();
  const result = await read();
  if (pause.count === count) return result;
  const since = Math.max(started, pause.since ?? 0);
  await inParallel(paths, async (path) => {
    await pause.wait();
    if (await isTouchedSince(fileAt(path), since))
      throw new Refusal(explainFault({ reason: 'changed', detail: lastName(path) }));
  });
  return result;
}

async function extractOne(work: JobContext, file: Gio.File, target: Gio.File): Promise<void> {
  let left = 0;
  await produce(work, target, [file], async (stage, room): Promise<Product> => {
    const { folder, files, special } = await unlessEdited(
      work,
      isLocal(file) ? [pathOf(file)] : [],
      () => new OpenedArchive(file).unpack(work, stage, room),
    );
    const check = (manifest: Manifest) => {
      if ([...manifest.values()].filter(({ kind }) => kind !== 'folder').length < files)
        throw new Refusal(_('Some of its names cannot stand side by side on this drive.'));
    };
    left = special;
    const [only, another] = (await list(folder, work.cancellable)).keys();
    if (only && !another) return { item: childOf(folder, only), name: only, asks: true, check };
    return { item: folder, name: archiveStem(idOf(file)), check };
  });
  if (left > 0)
    work.fail(
      childOf(file, idOf(file)),
      new Refusal(
        formatCount('%d pipe or device was left out.', '%d pipes or devices were left out.', left),
      ),
    );
}

/** Several parts of one set of volumes are extracted once. */
async function groupedBySet(work: JobContext, files: Gio.File[]): Promise<Gio.File[][]> {
  const stemOf = (file: Gio.File) =>
    `${parentOf(file).get_uri()}/${volumeNamesOf(idOf(file))?.stem ?? idOf(file)}`;
  const stems = files.map(stemOf);
  const sets = new Map<string, Gio.File[]>();
  for (const [at, file] of files.entries()) {
    let first = file.get_uri();
    // Names alone prove nothing: `a.part1.rar` and `a.part2.rar` may each be whole.
    if (stems.indexOf(stems[at]) !== stems.lastIndexOf(stems[at])) {
      const order = { task: 'find parts', uri: first } as const;
      await runOrder(work, order, undefined, ({ parts }) => (first = parts?.[0] ?? first)).catch(
        orElse(null),
      );
    }
    sets.set(first, [...(sets.get(first) ?? []), file]);
  }
  return [...sets.values()];
}

/** Each beside itself, unless a folder is given. */
export function extract(
  operations: Operations,
  files: Gio.File[],
  folder: Gio.File | null,
  decisions: Decisions,
): Job {
  void operations.sweep();
  const run = async (work: JobContext) => {
    const archives = await itemsOf(work, files);
    await work.takeTurn();
    for (const [file, ...otherParts] of await groupedBySet(work, archives)) {
      await work.attempt(file, () =>
        extractOne(work, file, folder ?? parentOf(file)).catch((error: unknown) => {
          if (!(error instanceof NoPassword)) throw error;
          work.outcomes.note(file, 'skipped');
        }),
      );
      for (const part of otherParts) work.outcomes.withdraw(part);
    }
  };
  const writes = files.map((file) => childOf(folder ?? parentOf(file), idOf(file)));
  const uses = [...files, ...writes];
  return operations.start({ verb: 'extract', files, uses, writes, run }, decisions);
}

function refusalOfGaps([[path, { cause }], ...others]: [NameId, Gap][]): Refusal {
  const first = format(_('“%1$s” cannot be read: %2$s.'), printable(textOf(path)), cause);
  const { length } = others;
  return new Refusal(
    length > 0
      ? `${first} ${formatCount('Nor can %d other folder.', 'Nor can %d other folders.', length)}`
      : first,
  );
}

async function contentsOf(work: JobContext, items: Gio.File[], needsText: boolean) {
  const top = commonFolder(items);
  const pacer = new Pacer(work.cancellable);
  const files: Packing['files'] = [];
  const base = readablePath(top);
  const gaps: [NameId, Gap][] = [];
  let total = 0;
  for (const some of chunks(items)) {
    const names = some.map((item) => pathBelow(top, item) ?? '');
    const manifest = await scan(top, names, work.cancellable);
    const refuse = (sentence: string, path: NameId) =>
      new Refusal(format(sentence, printable(textOf(path))));
    for (const name of names)
      if (!manifest.has(name)) throw refuse(_('“%s” cannot be read.'), name);
    for (const [path, entry] of manifest) {
      if (pacer.due) await pacer.rest();
      if (entry.gap) gaps.push([path, entry.gap]);
      if (entry.kind === 'special') throw refuse(_('“%s” is a pipe, socket or device.'), path);
      // Windows and libarchive take a backslash there for a slash.
      if (needsText && /[\ufffd\\]/.test(textOf(path)))
        throw refuse(_('Only a tar archive can hold the name “%s”.'), path);
      files.push([`${base}/${path}`, path]);
      total += bytesIn(entry);
    }
  }
  if (gaps.length > 0) throw refusalOfGaps(gaps);
  return { files, total };
}

/** The archive is whole or not there at all. If its name is taken, that is asked about. */
export function compress(
  operations: Operations,
  sources: Gio.File[],
  target: Gio.File,
  kind: ArchiveFormat,
  decisions: Decisions,
): Job {
  void operations.sweep();
  const run = async (work: JobContext) => {
    const items = await itemsOf(work, sources);
    await work.takeTurn();
    await work.attempt(items[0], async () => {
      work.job.enter('preparing');
      const { files, total } = await contentsOf(work, items, kind !== 'tar.zst');
      work.job.enter('running');
      await produce(work, parentOf(target), items, async (folder) => {
        const item = childOf(folder, idOf(target));
        const order = { archive: pathOf(item), format: kind, files, total };
        const pack = () => runOrder(work, { task: 'pack', ...order }, folder);
        const paths = files.map(([path]) => path);
        await unlessEdited(work, paths, pack).catch((error: unknown) => {
          throw error instanceof Faulted ? new Refusal(explainFault(error.fault)) : error;
        });
        return { item, name: idOf(target), asks: true };
      });
    });
    for (const item of work.outcomes.unaccounted) work.outcomes.note(item, 'failed');
    spec.other = displayNameOf(work.changes.at(-1)?.file ?? target);
  };
  const spec = {
    verb: 'compress' as const,
    files: sources,
    other: displayNameOf(target),
    uses: [...sources, target],
    writes: [target],
    run,
  };
  return operations.start(spec, decisions);
}
