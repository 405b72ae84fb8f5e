/** Lays a folder out as nested rectangles, whose areas stand for sizes. */
import { endingOf, kindOfEnding, type Kind } from '../files/kinds.js';
import type { NameId } from '../files/names.js';
import type { FolderNode } from './folder-node.js';
import type { SizedFile } from './largest-files.js';

/** In pixels. Smaller things could be neither seen nor hit, and are drawn as one. */
const MIN_AREA = 100;
const MIN_LISTED_AREA = 600;
const MIN_REST_SIDE = 4;
const MIN_OPEN_WIDTH = 56;
const PADDING = 2;

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

interface Item {
  /** `rest` stands for all the small things in the folder at `path`. */
  type: 'folder' | 'file' | 'rest';
  /** Below the mapped folder. */
  path: NameId;
  bytes: number;
  kind?: Kind;
  /** How many things a `rest` holds. */
  count: number;
  node?: FolderNode;
}

export interface Tile extends Item, Box {
  /** A folder whose contents have tiles of their own, below a line for its name. */
  isOpen: boolean;
}

export interface MapOptions {
  filesOf(node: FolderNode): SizedFile[];
  titleHeight: number;
}

/** Splits a box into parts of these weights, largest first, each as near to a square as it can be. */
export function squarify(weights: number[], box: Box): Box[] {
  const parts: Box[] = [];
  let { x, y, width, height } = box;
  let left = weights.reduce((sum, weight) => sum + weight, 0);
  for (let start = 0; start < weights.length;) {
    const isWide = width >= height;
    const [long, short] = isWide ? [width, height] : [height, width];
    const worstRatio = (sum: number, last: number) => {
      const ratioOf = (weight: number) => (short * weight * left) / (long * sum * sum);
      return Math.max(ratioOf(weights[start]), 1 / ratioOf(weights[last]));
    };
    let end = start + 1;
    let sum = weights[start];
    while (end < weights.length && worstRatio(sum + weights[end], end) <= worstRatio(sum, end - 1))
      sum += weights[end++];
    const thickness = Math.min(long, (long * sum) / left);
    for (let along = 0; start < end; start++) {
      const length = (short * weights[start]) / sum;
      parts.push(
        isWide
          ? { x, y: y + along, width: thickness, height: length }
          : { x: x + along, y, width: length, height: thickness },
      );
      along += length;
    }
    if (isWide) {
      x = x + thickness;
      width = width - thickness;
    } else {
      y = y + thickness;
      height = height - thickness;
    }
    left -= sum;
  }
  return parts;
}

/** That of the largest file in its heaviest branch. */
function mainKindOf(node: FolderNode): Kind | undefined {
  for (;;) {
    let heaviest = node;
    let own = node.bytes;
    for (const child of node.children?.values() ?? []) {
      own -= child.bytes;
      if (heaviest === node || child.bytes > heaviest.bytes) heaviest = child;
    }
    if (heaviest === node || (own >= heaviest.bytes && node.largestBytes > 0))
      return node.largestKind;
    node = heaviest;
  }
}

function itemsIn(node: FolderNode, path: NameId, area: number, options: MapOptions): Item[] {
  const bytesPerPixel = node.bytes / area;
  const own = node.ownTotals();
  const below = (name: NameId) => (path ? `${path}/${name}` : name);
  const items: Item[] = [];
  for (const child of node.children?.values() ?? []) {
    const { bytes, name } = child;
    if (bytes >= MIN_AREA * bytesPerPixel && bytes > 0)
      items.push({ type: 'folder', path: below(name), bytes, count: 1, node: child });
  }
  const isListed = own.files > 0 && own.bytes >= MIN_LISTED_AREA * bytesPerPixel;
  for (const { name, bytes } of isListed ? options.filesOf(node) : []) {
    const kind = kindOfEnding(endingOf(name));
    if (bytes >= MIN_AREA * bytesPerPixel)
      items.push({ type: 'file', path: below(name), bytes, count: 1, kind });
  }
  const count = own.files + (node.children?.size ?? 0) - items.length;
  const bytes = items.reduce((left, item) => left - item.bytes, node.bytes);
  // Once its largest things have tiles, nothing tells what the others are.
  const kind = items.length === 0 ? mainKindOf(node) : undefined;
  items.sort((a, b) => b.bytes - a.bytes || (a.path < b.path ? -1 : 1));
  return count > 0 && bytes > 0 ? [...items, { type: 'rest', path, bytes, count, kind }] : items;
}

/** A folder's tile comes before those inside it. */
export function layOut(top: FolderNode, box: Box, options: MapOptions): Tile[] {
  const tiles: Tile[] = [];
  function fill(node: FolderNode, path: NameId, room: Box): void {
    const area = room.width * room.height;
    if (!(area > 0 && node.bytes > 0)) return;
    // Beside one huge file, all else would be thinner than a line.
    const least = (node.bytes * MIN_REST_SIDE) / Math.max(room.width, room.height);
    const weightOf = ({ type, bytes }: Item) => (type === 'rest' ? Math.max(bytes, least) : bytes);
    const items = itemsIn(node, path, area, options).sort((a, b) => weightOf(b) - weightOf(a));
    squarify(items.map(weightOf), room).forEach((part, at) => {
      const item = items[at];
      const { x, y, width, height } = part;
      const { node: child } = item;
      const above = options.titleHeight;
      const hasRoom = width >= MIN_OPEN_WIDTH && height >= 2.5 * above;
      const isOpen = hasRoom && !!child && child.files + child.folders > 0;
      tiles.push({ ...item, ...part, isOpen, kind: child ? mainKindOf(child) : item.kind });
      if (!child || !isOpen) return;
      const inner = { width: width - 2 * PADDING, height: height - above - PADDING };
      fill(child, item.path, { x: x + PADDING, y: y + above, ...inner });
    });
  }
  fill(top, '', box);
  return tiles;
}

/** The innermost. */
export function tileAt(tiles: Tile[], x: number, y: number): Tile | undefined {
  return tiles
    .filter(
      (tile) => x >= tile.x && y >= tile.y && x < tile.x + tile.width && y < tile.y + tile.height,
    )
    .at(-1);
}

/** A file's own tile, or else the innermost that stands for it among others. */
export function tileFor(tiles: Tile[], path: NameId): Tile | undefined {
  const holders = tiles.filter((tile) => `${path}/`.startsWith(tile.path && `${tile.path}/`));
  const depthOf = (tile: Tile) => tile.path.length * 2 + Number(tile.type === 'rest');
  const own = holders.find((tile) => tile.path === path && tile.type !== 'rest');
  return own ?? holders.sort((a, b) => depthOf(a) - depthOf(b)).at(-1);
}
