/** The parts of a document, which is a zip. It blocks, and so is for helper processes only. */
import type Gio from '../../platform/gio.js';
import { decodeAs } from '../encoding.js';
import { textOf } from '../names.js';
import { detectUnicode } from '../text-format.js';
import { NeedsPassword } from './pdf.js';
import { dataOf } from '../archive/open.js';
import { Volumes } from '../archive/volumes.js';
import { ZipArchive } from '../archive/zip.js';

/** In bytes, unpacked. */
const MAX_PART = 128 << 20;

const inOrder = new Intl.Collator('en', { numeric: true }).compare;

export class Parts {
  #volumes: Volumes;
  #zip: ZipArchive;
  #indexes: Map<string, number>;

  constructor(file: Gio.File) {
    this.#volumes = new Volumes([file]);
    try {
      this.#zip = new ZipArchive(this.#volumes);
    } catch (error) {
      this.close();
      throw error;
    }
    this.#indexes = new Map(this.#zip.entries().map(({ path }, at) => [textOf(path), at]));
  }

  /** In their natural order. */
  namesLike(pattern: RegExp): string[] {
    return [...this.#indexes.keys()].filter((name) => pattern.test(name)).sort(inOrder);
  }

  /** Null if there is no such part. */
  bytesOf(name: string): Uint8Array | null {
    const index = this.#indexes.get(name);
    for (const member of index === undefined ? [] : this.#zip.members(new Set([index]))) {
      if (member.entry.isEncrypted) throw new NeedsPassword();
      return dataOf(member, MAX_PART);
    }
    return null;
  }

  /** Empty if there is no such part. */
  xmlOf(name: string): string {
    const bytes = this.bytesOf(name);
    if (!bytes) return '';
    const xml = decodeAs(bytes, detectUnicode(bytes)?.encoding ?? 'UTF-8');
    // OpenDocument and EPUB encrypt their parts one by one.
    if (!/^\ufeff?\s*(<|$)/.test(xml)) throw new NeedsPassword();
    return xml;
  }

  close(): void {
    this.#volumes.close();
  }
}

export function withParts<T>(file: Gio.File, use: (parts: Parts) => T): T {
  const parts = new Parts(file);
  try {
    return use(parts);
  } finally {
    parts.close();
  }
}

/** The name of the part that `reference` in the part `from` means. */
export function resolvePart(from: string, reference: string): string {
  const names = reference.startsWith('/') ? [] : from.split('/').slice(0, -1);
  for (const name of reference.split('/')) {
    if (name === '..') names.pop();
    else if (name && name !== '.') names.push(name);
  }
  return names.join('/');
}
