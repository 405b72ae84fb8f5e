/** Extracting and compressing. */
import { decodePaths } from '../../files/archive/names.js';
import type { ArchiveEntry } from '../../files/archive/reader.js';
import { childOf, idOf, localPathOf, parentOf, pathBelow } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { idFromText, printable, textOf, type NameId } from '../../files/names.js';
import type { Gap } from '../../files/walk/coverage.js';
import { Pacer } from '../../platform/schedule.js';
import type Gio from '../../platform/gio.js';
import { _, format, formatCount } from '../../platform/i18n.js';
import { chunks } from '../disk/commands.js';
import { commonFolder, list, makeFolder, pathOf, statTarget } from '../disk/disk.js';
import type { JobContext } from '../jobs/job-context.js';
import type { Job } from '../jobs/job.js';
import { bytesIn, scan, type Manifest } from '../disk/manifest.js';
import { stemLength } from '../disk/naming.js';
import { itemsOf, type Operations } from '../operations.js';
import { produce, type Product } from '../transfer/produce.js';
import { discard } from '../disk/staging.js';
import { Refusal, type Decisions } from '../types.js';
import { leadsOutside, type ArchiveFormat, type Packing } from './protocol.js';
import { refusalFor, runOrder, WrongPassword } from './run.js';
import { removeAfterExit } from './watchdog.js';

/** GVfs gives a server's files a path too. */
function readablePath(file: Gio.File): NameId {
  const path = localPathOf(file) ?? idFromText(file.get_path() ?? '');
  if (!path) throw new Refusal(_('Copy it to this computer first.'));
  return path;
}

/** Refuses at once what a listing shows to be wrong. Gives a zip's names, made legible. */
async function inspect(work: JobContext, archive: NameId, folder: Gio.File, room: number | null) {
  const entries: ArchiveEntry[] = [];
  let isZip = false;
  await runOrder(
    work,
    { task: 'list', archive },
    {
      folder,
      onReport(report) {
        if (report.entry) entries.push(report.entry);
        isZip ||= report.isZip ?? false;
      },
    },
  );
  const stored = entries.map(({ path }) => path);
  const paths = isZip ? (await decodePaths(stored, true)).map(idFromText) : stored;
  const detail = paths.find(leadsOutside);
  if (detail) throw refusalFor({ reason: 'outside', detail });
  if (isZip && entries.reduce((sum, { size }) => sum + size, 0) > (room ?? Infinity))
    throw refusalFor({ reason: 'no room' }, room);
  return isZip ? paths : undefined;
}

export async function unpackInto(
  work: JobContext,
  file: Gio.File,
  stage: Gio.File,
  room: number | null,
) {
  const archive = readablePath(file);
  const { kind, size: total } = await statTarget(file);
  if (kind !== 'file') throw new Refusal(_('It is not an ordinary file.'));
  // Listing a tar costs as much as unpacking it, and each entry is checked then anyway.
  const paths = /\.(tar(\.\w+)?|t[gx]z|tbz2?|tzst)$/i.test(archive)
    ? undefined
    : await inspect(work, archive, stage, room);
  const folder = childOf(stage, 'contents');
  for (let password: string | undefined; ;) {
    await makeFolder(folder, work.cancellable);
    try {
      const end = await runOrder(
        work,
        { task: 'unpack', archive, password, paths, room },
        { folder, total },
      );
      return { folder, ...end };
    } catch (error) {
      if (!(error instanceof WrongPassword)) throw error;
    }
    await discard(folder);
    password = (await work.askPassword(file, password !== undefined)) ?? undefined;
    if (password === undefined) throw new WrongPassword();
    await removeAfterExit(stage);
  }
}

async function extractOne(work: JobContext, file: Gio.File, target: Gio.File): Promise<void> {
  let left = 0;
  await produce(work, target, [file], async (stage, room): Promise<Product> => {
    const { folder, files, special } = await unpackInto(work, file, stage, room);
    const check = (manifest: Manifest) => {
      if ([...manifest.values()].filter(({ kind }) => kind !== 'folder').length < files)
        throw new Refusal(_('Some of its names cannot stand side by side on this drive.'));
    };
    left = special;
    const [only, another] = (await list(folder, work.cancellable)).keys();
    if (only && !another) return { item: childOf(folder, only), name: only, asks: true, check };
    const name = idOf(file);
    return { item: folder, name: name.slice(0, stemLength(name, false)), check };
  });
  if (left > 0)
    work.fail(
      childOf(file, idOf(file)),
      new Refusal(
        formatCount('%d pipe or device was left out.', '%d pipes or devices were left out.', left),
      ),
    );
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
    for (const file of archives) {
      await work.attempt(file, () =>
        extractOne(work, file, folder ?? parentOf(file)).catch((error: unknown) => {
          if (!(error instanceof WrongPassword)) throw error;
          work.outcomes.note(file, 'skipped');
        }),
      );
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
        await runOrder(
          work,
          { task: 'pack', archive: pathOf(item), format: kind, files },
          { folder, total },
        );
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
