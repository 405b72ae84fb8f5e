/** An archive's listing as a tree, which answers what GIO would answer of its files on disk. */
import { errorFor } from '../../platform/errors.js';
import Gio from '../../platform/gio.js';
import { setFileName } from '../../platform/native.js';
import { Pacer } from '../../platform/schedule.js';
import { cStringOf, type NameId, printable, textOf } from '../names.js';
import { joinPath, lastName, parentPath } from '../paths.js';
import { decodedName, plainPath, type Plan } from './names.js';
import { type ArchiveEntry, FILE, FOLDER, LINK } from './types.js';

const ENOENT = 2;
const MAX_LINKS = 40;

interface Node {
  path: NameId;
  /** Its places in the listing. A folder may have none, or several. */
  indexes: number[];
  children?: Map<NameId, Node>;
  /** The entries that are one file by hard links, this one among them. */
  linked?: number[];
}

export class Catalog {
  #top: Node = { path: '', indexes: [], children: new Map() };
  #folders = new Map([['', this.#top]]);

  private constructor(
    private readonly entries: ArchiveEntry[],
    private readonly plan: Plan,
  ) {}

  static async of(entries: ArchiveEntry[], plan: Plan): Promise<Catalog> {
    const catalog = new Catalog(entries, plan);
    const byStoredName = new Map<NameId, Node>();
    const hasHardLinks = entries.some(({ kind }) => kind === 'hard link');
    await new Pacer().each(entries.length, (index) => {
      const { kind, path, target = '' } = entries[index];
      if (kind === 'special' || (kind === 'hard link' && target === path)) return;
      const node = catalog.#add(plan.paths[index], kind === 'folder');
      node.indexes.push(index);
      const original = kind === 'hard link' && byStoredName.get(plainPath(target, 'tar'));
      if (original) node.linked = original.linked ??= [...original.indexes];
      node.linked?.push(index);
      if (hasHardLinks) byStoredName.set(plainPath(path, 'tar'), node);
    });
    return catalog;
  }

  /** The path with the links on its way resolved. */
  realPathOf(path: NameId): NameId {
    return this.#require(path).path;
  }

  /** The places in the listing of all that these need on disk. A link needs its target. */
  indexesFor(paths: NameId[]): number[] {
    const nodes = new Set(paths.map((path) => this.#require(path)));
    for (const node of nodes) {
      const target = this.#follow(node);
      if (target) nodes.add(target);
    }
    // A set's loop also visits what is added meanwhile.
    for (const { children } of nodes)
      for (const child of children?.values() ?? []) nodes.add(child);
    return [...new Set([...nodes].flatMap(({ indexes, linked }) => linked ?? indexes))];
  }

  infoOf(path: NameId, followsLinks: boolean): Gio.FileInfo {
    return this.#describe(this.#require(path), followsLinks);
  }

  *itemsIn(path: NameId): Generator<Gio.FileInfo> {
    for (const child of this.#follow(this.#require(path))?.children?.values() ?? [])
      yield this.#describe(child, false);
  }

  #add(path: NameId, isFolder: boolean): Node {
    let node = isFolder ? this.#folders.get(path) : undefined;
    if (node) return node;
    node = { path, indexes: [], children: isFolder ? new Map() : undefined };
    if (isFolder) this.#folders.set(path, node);
    this.#add(parentPath(path), true).children?.set(lastName(path), node);
    return node;
  }

  #entryOf({ indexes, linked }: Node): ArchiveEntry | undefined {
    const all = (linked ?? indexes).map((index) => this.entries[index]);
    return all.find(({ size }) => size > 0) ?? all.at(0);
  }

  #targetOf(node: Node): NameId | null {
    const entry = this.#entryOf(node);
    return entry?.kind === 'link' ? decodedName(entry.target ?? '', this.plan.encoding) : null;
  }

  #require(path: NameId): Node {
    const node = this.#find(path, { links: 0 });
    if (!node) throw errorFor(ENOENT);
    return node;
  }

  /** It follows all links but one at the path's end. */
  #find(path: NameId, passed: { links: number }): Node | undefined {
    let node: Node | undefined = this.#top;
    for (const name of path.split('/').filter((each) => each && each !== '.')) {
      const folder: Node | undefined = node && this.#follow(node, passed);
      if (name !== '..') node = folder?.children?.get(name);
      else node = folder?.path ? this.#find(parentPath(folder.path), passed) : undefined;
    }
    return node;
  }

  /** What a link leads to, if that is in the archive. Any other node leads to itself. */
  #follow(node: Node, passed = { links: 0 }): Node | undefined {
    const target = this.#targetOf(node);
    if (target === null) return node;
    if (!target || target.startsWith('/') || ++passed.links > MAX_LINKS) return undefined;
    const next = this.#find(joinPath(parentPath(node.path), target), passed);
    return next && this.#follow(next, passed);
  }

  #describe(node: Node, followsLinks: boolean): Gio.FileInfo {
    const shown = (followsLinks && this.#follow(node)) || node;
    const { kind, size = 0, mode = 0, modified = null } = this.#entryOf(shown) ?? {};
    const target = this.#targetOf(node);
    // A link that leaves the archive may be sound, so it must not be called broken.
    const isLink = kind === 'link' && !(followsLinks && /^(\/|\.\.|$)/.test(target ?? ''));
    const name = printable(textOf(lastName(node.path)));
    const type = shown.children ? 'inode/directory' : Gio.content_type_guess(name, null)[0];
    const { DIRECTORY, REGULAR, SYMBOLIC_LINK } = Gio.FileType;
    const info = new Gio.FileInfo();
    setFileName(info, cStringOf(lastName(node.path)));
    info.set_display_name(name);
    info.set_file_type(shown.children ? DIRECTORY : isLink ? SYMBOLIC_LINK : REGULAR);
    info.set_size(size);
    info.set_is_symlink(target !== null);
    if (target !== null) info.set_symlink_target(textOf(target) || '?');
    for (const attribute of ['standard::content-type', 'standard::fast-content-type'])
      info.set_attribute_string(attribute, type);
    const bits = shown.children
      ? FOLDER | (mode || 0o755)
      : (isLink ? LINK : FILE) | (mode || 0o644);
    info.set_attribute_uint32('unix::mode', bits);
    info.set_attribute_boolean('access::can-write', false);
    if (modified !== null && modified > 0)
      info.set_attribute_uint64('time::modified', Math.floor(modified));
    return info;
  }
}
