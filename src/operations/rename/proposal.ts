/** What a rule would do to some files, worked out before anything happens. */
import { readDatesTaken } from '../../files/camera/dates.js';
import { childOf, idOf, parentOf, parentUri } from '../../files/identity.js';
import { firstNames } from '../../files/first-names.js';
import type { NameId } from '../../files/names.js';
import type Gio from '../../platform/gio.js';
import { _ } from '../../platform/i18n.js';
import { Pacer, unlessCancelled } from '../../platform/schedule.js';
import { inParallel, statTarget } from '../disk/disk.js';
import { nameProblem } from '../../files/naming.js';
import type { Renaming } from './cycles.js';
import { Renamer, type Rule, type Subject } from './rule.js';

export interface Proposal {
  oldName: NameId;
  newName: NameId;
  /** Nothing is renamed while any has one. */
  problem: string | null;
  /** Why it keeps its name. */
  note: string | null;
}

type Item = Subject & { file: Gio.File; folder: string };

export class Proposals {
  #items: Item[] = [];
  /** The names in each folder, by its URI. */
  #taken = new Map<string, Set<NameId>>();
  #reads = new Map<string, Promise<unknown>>();

  constructor(
    private readonly files: { file: Gio.File; isFolder: boolean }[],
    private readonly cancellable: Gio.Cancellable,
  ) {}

  /** One for each file, in their order. */
  async of(rule: Rule, cancellable: Gio.Cancellable): Promise<Proposal[]> {
    const renamer = new Renamer(rule);
    for (const what of ['names', ...renamer.needs] as const)
      await unlessCancelled(this.#read(what), cancellable);
    const items = this.#items;
    const pacer = new Pacer(cancellable);
    const proposals: Proposal[] = [];
    const leaving = new Set<string>();
    const claims = new Map<string, number>();
    await pacer.each(items.length, (at) => {
      const { name: oldName, folder } = items[at];
      const made = renamer.nameFor(items[at], at);
      const newName = made ?? oldName;
      const note = made === null ? _('It has no such date, and keeps its name.') : null;
      proposals.push({ oldName, newName, note, problem: nameProblem(newName) });
      if (newName === oldName) return;
      leaving.add(folder + oldName);
      claims.set(folder + newName, (claims.get(folder + newName) ?? 0) + 1);
    });
    await pacer.each(items.length, (at) => {
      const proposal = proposals[at];
      const { folder } = items[at];
      const { oldName, newName } = proposal;
      if (newName === oldName || proposal.problem) return;
      if (claims.get(folder + newName) !== 1)
        proposal.problem = _('Several items would get this name.');
      else if (this.#taken.get(folder)?.has(newName) && !leaving.has(folder + newName))
        proposal.problem = _('Another item has this name.');
    });
    return proposals;
  }

  async renamingsOf(proposals: Proposal[]): Promise<Renaming[]> {
    const renamings: Renaming[] = [];
    await new Pacer().each(proposals.length, (at) => {
      const { oldName, newName } = proposals[at];
      const { file } = this.#items[at];
      if (newName !== oldName) renamings.push({ from: file, to: childOf(parentOf(file), newName) });
    });
    return renamings;
  }

  #read(what: 'names' | 'modified' | 'taken'): Promise<unknown> {
    const readers = {
      names: () => this.#readNames(),
      modified: () => this.#readModified(),
      taken: () => this.#readTaken(),
    };
    const read = this.#reads.get(what) ?? readers[what]();
    this.#reads.set(what, read);
    return read;
  }

  async #readNames(): Promise<void> {
    const folders = new Map<string, Gio.File>();
    await new Pacer(this.cancellable).each(this.files.length, (at) => {
      const { file, isFolder } = this.files[at];
      const folder = `${parentUri(file.get_uri())}/`;
      if (!folders.has(folder)) folders.set(folder, parentOf(file));
      this.#items.push({ file, isFolder, folder, name: idOf(file) });
    });
    await inParallel([...folders], async ([uri, folder]) => {
      this.cancellable.set_error_if_cancelled();
      // What is missed here stops the rename itself, which never overwrites.
      this.#taken.set(uri, new Set(await firstNames(folder, Infinity).catch(() => [])));
    });
  }

  #readModified(): Promise<void> {
    return inParallel(this.#items, async (item) => {
      this.cancellable.set_error_if_cancelled();
      const modified = (await statTarget(item.file).catch(() => null))?.modified ?? null;
      if (modified !== null) item.modified = Math.floor(modified / 1e6);
    });
  }

  async #readTaken(): Promise<void> {
    const uris = this.#items.map(({ file }) => file.get_uri());
    const dates = await readDatesTaken(uris, this.cancellable);
    this.#items.forEach((item, at) => (item.taken = dates[at] ?? undefined));
  }
}
