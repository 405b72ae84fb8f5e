/**
 * Renames that go round in a circle, such as a swap. One file must step aside under a third name,
 * so the steps are noted first, and whatever a crash leaves undone is finished at the next start.
 */
import GLib from 'gi://GLib';

import { childOf, idOf, parentOf, withoutPassword } from '../../files/identity.js';
import { displayNameOf } from '../../files/labels.js';
import { bytesOf } from '../../files/names.js';
import { causeOf } from '../../platform/errors.js';
import { readText, writeWhole } from '../../platform/files.js';
import Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { fields, stateFileNamed, uri } from '../../platform/state-file.js';
import { isUnchanged, list, lookUp, remove, type Stat } from '../disk/disk.js';
import { asideOf, rename, renameWithMetadata } from '../disk/renaming.js';
import { Refusal } from '../types.js';

const VERSION = 1;
/** In bytes. Every drive that can rename holds such a name. */
const SHORT_NAME = 24;

export interface Renaming {
  from: Gio.File;
  to: Gio.File;
}

type Step = Renaming & { entry: Pick<Stat, 'kind' | 'size' | 'modified'> };

const notesFolder = () => stateFileNamed('renaming');
const inUse = new Set<string>();

/** Notes the steps, and gives what removes the note unless it is still needed. */
async function noteSteps(steps: Step[]): Promise<(isNeeded: boolean) => Promise<void>> {
  const name = `${GLib.uuid_string_random()}.json`;
  const note = childOf(notesFolder(), name);
  const noted = steps.map(({ from, to, entry: { kind, size, modified } }) => ({
    from: withoutPassword(from.get_uri()),
    to: withoutPassword(to.get_uri()),
    entry: { kind, size, modified },
  }));
  const release = async (isNeeded: boolean) => {
    if (!isNeeded) await remove(note).catch(() => {});
    inUse.delete(name);
  };
  inUse.add(name);
  try {
    const text = JSON.stringify({ version: VERSION, steps: noted });
    await writeWhole(note, new TextEncoder().encode(text), Gio.FileCreateFlags.PRIVATE);
  } catch (error) {
    await release(false);
    throw error;
  }
  return release;
}

/**
 * In `cycle`, each takes the name that the one before it leaves, and the first that of the last.
 * All are renamed or none. If even going back fails, the note stays.
 */
export async function renameCycle(cycle: Step[]): Promise<void> {
  const [first, ...others] = cycle;
  const aside = asideOf(first.from);
  const steps = [{ ...first, to: aside }, ...others, { ...first, from: aside }];
  const release = await noteSteps(steps);
  let done = 0;
  try {
    for (; done < steps.length; done++) await renameWithMetadata(steps[done].from, steps[done].to);
    done = 0;
  } catch (error) {
    try {
      for (; done > 0; done--) await renameWithMetadata(steps[done - 1].to, steps[done - 1].from);
    } catch {
      // The first cause is the one to tell.
    }
    throw error;
  } finally {
    await release(done > 0);
  }
}

/** Runs `use` while the file has another name. Unless that removes it, it then gets its own back. */
export async function whileAside(
  file: Gio.File,
  entry: Step['entry'],
  use: (aside: Gio.File) => Promise<void>,
): Promise<void> {
  // A drive that holds the name holds one that is as long.
  const aside = asideOf(file, Math.max(bytesOf(idOf(file)).length, SHORT_NAME));
  const steps = [
    { from: file, to: aside, entry },
    { from: aside, to: file, entry },
  ];
  // Home may be full, which is a reason to delete and none to refuse.
  const release = await noteSteps(steps).catch(() => null);
  let isAside = false;
  const putBack = async () => {
    try {
      if (await lookUp(aside)) await rename(aside, file);
      isAside = false;
    } catch (error) {
      const sentence = _('%1$s. It is now called “%2$s”.');
      throw new Refusal(format(sentence, causeOf(error), displayNameOf(aside)));
    }
  };
  try {
    await rename(file, aside);
    isAside = true;
    await use(aside).finally(putBack);
  } finally {
    await release?.(isAside);
  }
}

function parseSteps(text: string): Step[] {
  const { version, steps } = fields(JSON.parse(text));
  if (version !== VERSION) throw new RangeError('another version');
  return (steps as unknown[]).map(fields).map(({ from, to, entry }) => ({
    from: Gio.File.new_for_uri(uri(from)),
    to: Gio.File.new_for_uri(uri(to)),
    entry: fields(entry) as unknown as Step['entry'],
  }));
}

/** Finishes the cycles that broke off. Gives the files that got their new names. */
export async function finishCycles(): Promise<Gio.File[]> {
  const finished: Gio.File[] = [];
  for (const name of (await list(notesFolder(), null).catch(() => new Map())).keys()) {
    if (inUse.has(name) || !name.endsWith('.json')) continue;
    try {
      const note = childOf(notesFolder(), name);
      const [{ to: aside }, ...steps] = parseSteps(await readText(note));
      // Its drive may be plugged in again.
      if (!(await lookUp(parentOf(aside)))) continue;
      // Only one name of the circle is free at a time, which tells the next step.
      for (const { from, to, entry } of (await lookUp(aside)) ? steps : []) {
        const now = await lookUp(from);
        if (!now || (await lookUp(to))) continue;
        if (!from.equal(aside) && !isUnchanged({ ...now, ...entry }, now)) continue;
        await rename(from, to);
        finished.push(to);
      }
      await remove(note);
    } catch {
      continue;
    }
  }
  return finished;
}
