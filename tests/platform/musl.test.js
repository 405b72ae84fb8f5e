import GLib from 'gi://GLib';

import { cStringOf } from '../../src/files/names.js';
import { hasSymbol } from '../../src/platform/native.js';
import { withOpenFile } from '../../src/platform/raw-file.js';
import { childOfTest } from '../operations/support.js';
import { makeFiles, runProgram, shell } from '../support/disk.js';
import { equal, matches, test } from '../support/harness.js';

/** Makes glibc's symbols look like those of musl 1.2.4. */
const LIKE_MUSL = `
#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <string.h>
void *dlsym(void *library, const char *name) {
  void *(*real)(void *, const char *) = dlvsym(RTLD_NEXT, "dlsym", "GLIBC_2.34");
  if (!strcmp(name, "dlsym")) return dlsym;
  if (!strcmp(name, "getdents64") || !strcmp(name, "renameat2") || !strcmp(name, "malloc_trim"))
    return NULL;
  return strcmp(name, "getdents") ? real(library, name) : getdents64;
}`;

test('names are counted with a C library that lacks getdents64', async ({ dir }) => {
  if (GLib.getenv('LIKE_MUSL')) {
    makeFiles(dir, ['a', '.b', '..c/']);
    const count = withOpenFile(cStringOf(dir), (folder) => folder.countNames());
    return equal([hasSymbol('getdents64'), count], [false, 3]);
  }
  makeFiles(dir, { 'musl.c': LIKE_MUSL });
  await shell(dir, 'cc -shared -fPIC -o musl.so musl.c');
  const env = { LIKE_MUSL: '1', LD_PRELOAD: `${dir}/musl.so` };
  const result = await runProgram(...childOfTest('getdents64', env));
  matches(JSON.stringify(result), /@@ passed/);
});
