/** Stores a measurement: its folders for the next one to start with, its names, and a summary. */
import { KINDS } from '../files/kinds.js';
import type { NameId } from '../files/names.js';
import { MAX_DEPTH } from '../files/walk/policy.js';
import type { Walker } from '../files/walk/walker.js';
import { type Columns, narrowed } from '../index/column-file.js';
import type { DiskIndex } from '../index/disk-index.js';
import type { FolderMemory } from '../index/folder-memory.js';
import { dropDoubtfulStamps } from '../index/stamps.js';
import { hashBelow, hashOfPath, packSummary, UNSEEN } from '../index/summary.js';
import { Pacer } from '../platform/schedule.js';
import { FolderNode } from './folder-node.js';

const NUMBERS = ['bytes', 'length', 'files', 'folders', 'unreadable', 'largestBytes'] as const;

interface Facts {
  /** In milliseconds. */
  time: number;
}

export interface Remembered extends Facts {
  top: FolderNode;
}

/** Each folder comes after its parent, whose place `parents` has. */
async function listed(top: FolderNode, pacer: Pacer) {
  const nodes = [top];
  const parents = [0];
  for (let done = 0; done < nodes.length;) {
    const first = done;
    done = nodes.length;
    await pacer.each(done - first, (at) => {
      for (const child of nodes[first + at].children?.values() ?? []) {
        nodes.push(child);
        parents.push(first + at);
      }
    });
  }
  return { nodes, parents };
}

async function packFolders(top: FolderNode, time: number): Promise<Columns<Facts>> {
  const pacer = new Pacer();
  const { nodes, parents } = await listed(top, pacer);
  const columns = [
    new TextEncoder().encode(nodes.map((node) => (node === top ? '' : node.name)).join('/')),
    narrowed(parents),
    narrowed(nodes.map(({ largestKind }) => (largestKind ? KINDS.indexOf(largestKind) + 1 : 0))),
    narrowed(nodes.map(({ otherDevice }) => Number(otherDevice))),
  ];
  const numbers = [];
  for (const key of NUMBERS) {
    numbers.push(narrowed(nodes.map((node) => node[key])));
    if (pacer.due) await pacer.rest();
  }
  return { facts: { time }, columns: [...columns, ...numbers] };
}

async function unpackFolders({ columns }: Columns<Facts>, pacer: Pacer): Promise<FolderNode> {
  const [text, parents, kinds, otherDevices, ...numbers] = columns;
  const names = new TextDecoder().decode(text).split('/');
  const nodes: FolderNode[] = [];
  await pacer.each(names.length, (at) => {
    const node = new FolderNode(names[at], '', 0);
    for (let key = 0; key < NUMBERS.length; key++) node[NUMBERS[key]] = numbers[key][at];
    node.largestKind = kinds[at] > 0 ? KINDS[kinds[at] - 1] : undefined;
    node.otherDevice = otherDevices[at] > 0;
    node.finished = true;
    node.parent = at > 0 ? nodes[parents[at]] : null;
    if (node.parent) (node.parent.children ??= new Map()).set(node.name, node);
    nodes.push(node);
  });
  return nodes[0];
}

export async function recallSizes(memory: FolderMemory, pacer: Pacer): Promise<Remembered | null> {
  for await (const [stored, below] of memory.read<Facts>('sizes')) {
    let top: FolderNode | undefined = await unpackFolders(stored, pacer);
    for (const name of below ? below.split('/') : []) top = top?.children?.get(name);
    if (!top || top.otherDevice) continue;
    top.parent = null;
    return { top, time: stored.facts.time };
  }
  return null;
}

async function sizesByHash(top: FolderNode, root: NameId, pacer: Pacer) {
  const { nodes, parents } = await listed(top, pacer);
  const hashes = [hashOfPath(root)];
  const depths = [0];
  const sizes: [hash: number, bytes: number][] = [];
  await pacer.each(nodes.length, (at) => {
    const { name, bytes, gap, otherDevice, largeFiles } = nodes[at];
    if (at > 0) {
      hashes.push(hashBelow(hashes[parents[at]], name));
      depths.push(depths[parents[at]] + 1);
    }
    sizes.push([hashes[at], gap || otherDevice || depths[at] >= MAX_DEPTH ? UNSEEN : bytes]);
    for (const [file, size] of largeFiles ?? []) sizes.push([hashBelow(hashes[at], file), size]);
  });
  return sizes;
}

/** For a whole pass that began at `time`. */
export async function keepSizes(
  memory: FolderMemory,
  { top, time }: Remembered,
  index: DiskIndex,
  walker: Walker,
): Promise<void> {
  await dropDoubtfulStamps(index, walker, top.coverage, new Pacer());
  memory.keepSummary(time, async () => {
    const pacer = new Pacer();
    const sizes = await sizesByHash(top, memory.path, pacer);
    return packSummary(memory.path, index.isFull ? null : index, sizes, pacer);
  });
  memory.write('sizes', () => packFolders(top, time), 'minor');
  memory.keepIndex(index);
}
