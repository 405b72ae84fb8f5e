/** What a rule would do to some files, worked out before anything happens. */
import { readDatesTaken } from '../../files/camera/dates.js';
import { childOf, idOf, parentOf, parentUri, unescapeUri } from '../../files/identity.js';
import { firstNames } from '../../files/first-names.js';
import { foldedName, printable, textOf, type NameId } from '../../files/names.js';
import { lastName, parentPath, pathsDownTo } from '../../files/paths.js';
import { causeOf } from '../../platform/errors.js';
import type Gio from '../../platform/gio.js';
import { _, format } from '../../platform/i18n.js';
import { Pacer, unlessCancelled } from '../../platform/schedule.js';
import { inParallel, lookUp, statTarget } from '../disk/disk.js';
import { nameProblem } from '../../files/naming.js';
import { Companions, typeOfGroup } from '../order/companions.js';
import type { Renaming } from './cycles.js';
import { wayProblem } from './moves.js';
import { partsOfDate, Renamer, type Need, type Rule, type Subject } from './rule.js';

export interface Proposal {
  oldName: NameId;
  /** It may have folders before it. */
  newName: NameId;
  /** Nothing is renamed while any has one. */
  problem: string | null;
  /** Why it keeps its name. */
  note: string | null;
  /** Its year, month or day is that of the date modified, for want of a date taken. */
  usesModified: boolean;
}

/** `folder` is that folder's URI, unescaped and with a slash at its end. */
type Item = Subject & { file: Gio.File; folder: NameId; size: number; usesModified?: boolean };

/** A folder that files are in, or would go into. */
interface Place {
  /** Null if it does not exist yet. */
  file: Gio.File | null;
  names: Set<NameId>;
  foldedNames?: Set<string>;
  problem?: string;
}

/** No part of a path may lead out of the item's folder. */
function pathProblem(path: NameId): string | null {
  if (path.startsWith('/')) return _('A name cannot begin with “/”.');
  if (path.includes('//')) return _('A folder’s name cannot be empty.');
  return path.split('/').map(nameProblem).find(Boolean) ?? null;
}

async function placeAt(folder: Gio.File): Promise<Place> {
  // What is missed here stops the rename itself, which never overwrites.
  return { file: folder, names: new Set(await firstNames(folder, Infinity).catch(() => [])) };
}

export class Proposals {
  #items: Item[] = [];
  /** The items' own folders, by `folder`. */
  #places = new Map<NameId, Place>();
  /** The folders that exist below those. A link may be an item's folder, but no way to another. */
  #ways = new Map<NameId, Promise<Place>>();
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
      const usesModified = renamer.needs.includes('date') && !!items[at].usesModified && !note;
      proposals.push({ oldName, newName, note, usesModified, problem: pathProblem(newName) });
      if (newName === oldName) return;
      leaving.add(folder + oldName);
      claims.set(folder + newName, (claims.get(folder + newName) ?? 0) + 1);
    });
    for (const [at, proposal] of proposals.entries()) {
      if (pacer.due) await pacer.rest();
      const { folder } = items[at];
      const { oldName, newName } = proposal;
      if (newName === oldName || proposal.problem) continue;
      let place = this.#places.get(folder);
      for (const path of newName.includes('/') ? pathsDownTo(parentPath(newName)) : []) {
        if (leaving.has(folder + path) || claims.has(folder + path)) {
          const sentence = _('“%s” is needed as a folder, but is an old or a new name too.');
          proposal.problem ??= format(sentence, printable(textOf(path)));
        }
        place &&= await this.#placeBelow(place, folder + path, cancellable);
        proposal.problem ??= place?.problem ?? null;
      }
      if (claims.get(folder + newName) !== 1)
        proposal.problem ??= _('Several items would get this name.');
      else if (place?.names.has(lastName(newName)) && !leaving.has(folder + newName))
        proposal.problem ??= _('Another item has this name.');
    }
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

  /** Undefined if there is no such folder yet. The drive is asked only about names that it may have. */
  async #placeBelow(parent: Place, path: NameId, cancellable: Gio.Cancellable) {
    const name = lastName(path);
    const { file: above } = parent;
    parent.foldedNames ??= new Set([...parent.names].map(foldedName));
    if (!above || !parent.foldedNames.has(foldedName(name))) return undefined;
    const read = async (): Promise<Place> => {
      const file = childOf(above, name);
      const entry = await lookUp(file);
      const problem = entry && wayProblem(printable(textOf(name)), entry);
      if (entry && !problem) return placeAt(file);
      return { file: null, names: new Set(), problem: problem ?? undefined };
    };
    const place =
      this.#ways.get(path) ??
      read().catch((error): Place => ({ file: null, names: new Set(), problem: causeOf(error) }));
    this.#ways.set(path, place);
    return unlessCancelled(place, cancellable);
  }

  #read(what: 'names' | Need): Promise<unknown> {
    const readers = {
      names: () => this.#readNames(),
      modified: () => this.#readModified(),
      taken: () => this.#readTaken(),
      date: () => this.#readDates(),
      type: () => this.#readTypes(),
    };
    const read = this.#reads.get(what) ?? readers[what]();
    this.#reads.set(what, read);
    return read;
  }

  async #readNames(): Promise<void> {
    const folders = new Map<string, Gio.File>();
    await new Pacer(this.cancellable).each(this.files.length, (at) => {
      const { file, isFolder } = this.files[at];
      const folder = `${unescapeUri(parentUri(file.get_uri()))}/`;
      if (!folders.has(folder)) folders.set(folder, parentOf(file));
      this.#items.push({ file, isFolder, folder, name: idOf(file), size: 0 });
    });
    await inParallel([...folders], async ([path, folder]) => {
      this.cancellable.set_error_if_cancelled();
      this.#places.set(path, await placeAt(folder));
    });
  }

  #readModified(): Promise<void> {
    return inParallel(this.#items, async (item) => {
      this.cancellable.set_error_if_cancelled();
      const { modified = null, size = 0 } = (await statTarget(item.file).catch(() => null)) ?? {};
      item.size = size;
      if (modified !== null) item.modified = Math.floor(modified / 1e6);
    });
  }

  async #readTaken(): Promise<void> {
    const uris = this.#items.map(({ file }) => file.get_uri());
    const dates = await readDatesTaken(uris, this.cancellable);
    this.#items.forEach((item, at) => (item.taken = dates[at] ?? undefined));
  }

  async #readDates(): Promise<void> {
    await Promise.all([this.#read('modified'), this.#read('taken')]);
    await this.#withGroups((item, group) => {
      const taken = group.find((member) => partsOfDate(member.taken))?.taken;
      item.date = taken ?? group[0].modified;
      item.usesModified = taken === undefined;
    });
  }

  async #readTypes(): Promise<void> {
    await this.#read('modified');
    await this.#withGroups((item, group) => {
      item.type = item.isFolder ? _('Folders') : typeOfGroup(group);
    });
  }

  /** Calls `use` for each item, with the items that belong together with it. */
  async #withGroups(use: (item: Item, group: Item[]) => void): Promise<void> {
    const items = this.#items;
    const pacer = new Pacer(this.cancellable);
    const companionsIn = new Map([...this.#places.keys()].map((path) => [path, new Companions()]));
    const byPath = new Map<NameId, Item>();
    await pacer.each(items.length, (at) => {
      const { folder, name, isFolder } = items[at];
      byPath.set(folder + name, items[at]);
      if (!isFolder) companionsIn.get(folder)?.add(name);
    });
    await pacer.each(items.length, (at) => {
      const { folder, name, isFolder } = items[at];
      const names = (!isFolder && companionsIn.get(folder)?.groupOf(name)) || [name];
      use(
        items[at],
        names.flatMap((each) => byPath.get(folder + each) ?? []),
      );
    });
  }
}
