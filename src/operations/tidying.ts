/** The smaller jobs of tidying. */
import { childOf, idOf, parentOf, pathBelow } from '../files/identity.js';
import { displayNameOf } from '../files/labels.js';
import { idFromText, printable, textOf, type NameId } from '../files/names.js';
import { writeWhole } from '../platform/files.js';
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { Pacer } from '../platform/schedule.js';
import { runOnPaths } from './disk/commands.js';
import { Destination } from './drives/destination.js';
import type { Adaptation } from './drives/name-rules.js';
import { inParallel, pathOf, setMode, stat } from './disk/disk.js';
import type { JobContext } from './jobs/job-context.js';
import type { Job } from './jobs/job.js';
import { fingerprints, scan } from './disk/manifest.js';
import { MAX_BYTES, shortened } from '../files/naming.js';
import { itemsOf, type Operations } from './operations.js';
import { produce } from './transfer/produce.js';
import type { Renaming } from './rename/cycles.js';
import { renameAll } from './rename/many.js';
import { changeMode, freeName, make } from './single.js';
import { Transfer } from './transfer/transfer.js';
import { Refusal, type Decisions } from './types.js';

/** For a new name, and the folders before it. Null if the drive holds them all as they are. */
async function adaptedPath(work: JobContext, folder: Gio.File, path: NameId) {
  const destination = await Destination.of(work, folder);
  const names = path.split('/');
  const all: (Adaptation | null)[] = [];
  for (const name of names) all.push(await destination.adapt(name, all.length < names.length - 1));
  const cause = all.find(Boolean)?.cause;
  return cause ? { cause, name: names.map((name, at) => all[at]?.name ?? name).join('/') } : null;
}

/** Each `to` lies in the folder of its `from`, or below that. Missing folders are made. */
export function renameMany(operations: Operations, asked: Renaming[], decisions: Decisions): Job {
  const newPathOf = ({ from, to }: Renaming) => pathBelow(parentOf(from), to) ?? '';
  const files = asked.map(({ from }) => from);
  const run = async (work: JobContext) => {
    const renamings: Renaming[] = [];
    const pacer = new Pacer();
    await pacer.each(files.length, (at) => work.outcomes.expect(files[at]));
    work.job.expect(files.length);
    for (const { from, to } of asked) {
      if (pacer.due) await pacer.rest();
      // What fails here fails again in the rename, and is asked about then.
      const adapted = await adaptedPath(work, parentOf(from), newPathOf({ from, to })).catch(
        () => null,
      );
      if (!adapted) renamings.push({ from, to });
      else if (await work.mayAdapt(from, adapted))
        renamings.push({ from, to: childOf(parentOf(from), adapted.name) });
    }
    // It may lie in a folder that is about to get another name.
    await work.scratch.clear();
    await renameAll(work, renamings);
  };
  const other = asked.length === 1 ? printable(textOf(newPathOf(asked[0]))) : '';
  const uses = files.concat(asked.map(({ to }) => to));
  return operations.start({ verb: 'rename', files, other, uses, writes: uses, run }, decisions);
}

/** Makes `folder`, and moves the files into it. */
export function gather(
  operations: Operations,
  files: Gio.File[],
  folder: Gio.File,
  decisions: Decisions,
): Job {
  const run = async (work: JobContext) => {
    const items = await itemsOf(work, files);
    await make(work, folder, true);
    const requests = items.map((source) => ({ source, target: childOf(folder, idOf(source)) }));
    await new Transfer(work, true).run(requests);
  };
  const uses = [...files, folder];
  const spec = { files, other: displayNameOf(folder), uses, writes: uses, run };
  return operations.start({ verb: 'move', ...spec }, decisions);
}

/** Each beside its local file, and with that one's whole path, so that it can be moved elsewhere. */
export function createLinks(operations: Operations, files: Gio.File[], decisions: Decisions): Job {
  async function link(work: JobContext, file: Gio.File): Promise<void> {
    const folder = parentOf(file);
    const { kind } = await stat(file, work.cancellable);
    const wanted = shortened(idFromText(format(_('Link to %s'), textOf(idOf(file)))), MAX_BYTES);
    const name = idFromText(await freeName(folder, textOf(wanted), kind === 'folder'));
    const made = childOf(folder, name);
    const { status, errors } = await runOnPaths(['ln', '-sT', '--', pathOf(file), pathOf(made)]);
    if (status !== 0) throw new Refusal(printable(errors.trim().replace(/^.*: /s, '')));
    const print = (await fingerprints(new Map([[name, await stat(made)]]))).get(name) ?? '';
    work.changes.push({ kind: 'copied', file: made, from: made, print, sourcePrint: '' });
  }
  const run = async (work: JobContext) => {
    work.job.expect(files.length);
    for (const file of files) work.outcomes.expect(file);
    for (const file of files) {
      await work.complete(file, () => link(work, file));
      work.job.advance(1);
    }
  };
  return operations.start({ verb: 'link', files, run }, decisions);
}

export interface Contents {
  bytes: Uint8Array;
  isProgram?: boolean;
}

/** It gets a number if its name is taken. */
export function newFileWith(
  operations: Operations,
  file: Gio.File,
  { bytes, isProgram }: Contents,
  decisions: Decisions,
): Job {
  void operations.sweep();
  const run = async (work: JobContext) => {
    work.outcomes.expect(file);
    await work.attempt(file, () =>
      produce(work, parentOf(file), [file], async (stage) => {
        const item = childOf(stage, idOf(file));
        await writeWhole(item, bytes);
        const mode = (await stat(item)).mode ?? 0;
        if (isProgram) await setMode(item, mode | ((mode & 0o444) >> 2));
        return { item, name: idOf(file) };
      }),
    );
  };
  return operations.start({ verb: 'create', files: [file], run }, decisions);
}

export type Access = 'none' | 'read' | 'write';

/** Whoever may read a folder may enter it, and whoever may read a program may run it. */
function modeWith(access: (Access | null)[], mode: number, isFolder: boolean): number {
  const runs = isFolder || mode & 0o100 ? 1 : 0;
  return access.reduce((bits, each, at) => {
    const shift = 6 - 3 * at;
    const own = each && { none: 0, read: 4 | runs, write: 6 | runs }[each];
    return own === null ? bits : (bits & ~(7 << shift)) | (own << shift);
  }, mode);
}

/** For all that the folders hold, but not for links. `access` is that of owner, group and others. */
export function setAccessInside(
  operations: Operations,
  folders: Gio.File[],
  access: (Access | null)[],
  decisions: Decisions,
): Job {
  const run = async (work: JobContext) => {
    for (const folder of await itemsOf(work, folders)) {
      await work.complete(folder, async () => {
        if ((await stat(folder)).kind === 'link')
          throw new Refusal(_('A link has no permissions of its own.'));
        const entries = [...(await scan(folder, null, work.cancellable))];
        work.job.expect(entries.length);
        await inParallel(entries, async ([path, { kind, mode, unreadable }]) => {
          const file = childOf(folder, path);
          const wanted = modeWith(access, mode ?? 0, kind === 'folder');
          if (unreadable) work.fail(file, new Refusal(_('What it holds cannot be read.')));
          if (kind !== 'link' && wanted !== mode)
            await work.attempt(file, () => changeMode(work, file, wanted, 0o777));
          work.job.advance(1);
        });
      });
    }
  };
  return operations.start({ verb: 'permissions', files: folders, run }, decisions);
}
