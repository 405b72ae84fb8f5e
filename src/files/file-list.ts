/**
 * Many files, held as their URIs. GJS 1.74 searches a list of all living objects whenever it makes
 * or frees one, so 200,000 `Gio.File`s take seven seconds to make, and nine in one pause to free.
 */
import { countGarbage } from '../platform/collector.js';
import Gio from '../platform/gio.js';

/** A file, or its URI exactly as GIO spells it. */
export type FileOrUri = Gio.File | string;

export const uriOf = (file: FileOrUri) => (typeof file === 'string' ? file : file.get_uri());

export function fileOf(file: FileOrUri): Gio.File {
  if (typeof file !== 'string') return file;
  countGarbage();
  return Gio.File.new_for_uri(file);
}

/** It reads as an array of files does, and makes each file when that is asked for. */
export class FileList {
  constructor(readonly uris: string[] = []) {}

  get length(): number {
    return this.uris.length;
  }

  at(index: number): Gio.File | undefined {
    const uri = this.uris.at(index);
    return uri === undefined ? undefined : fileOf(uri);
  }

  map<T>(convert: (file: Gio.File) => T): T[] {
    return this.uris.map((uri) => convert(fileOf(uri)));
  }

  *[Symbol.iterator](): Generator<Gio.File> {
    for (const uri of this.uris) yield fileOf(uri);
  }
}

export type Files = Gio.File[] | FileList;

/** In the form in which they are held, so that nothing is made. */
export const membersOf = (files: Files): FileOrUri[] =>
  files instanceof FileList ? files.uris : files;
