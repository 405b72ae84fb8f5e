// Archives that no program here can write, made from their formats' specifications.
import GLib from 'gi://GLib';

import { extract } from '../../src/operations/archives/jobs.js';
import { crc32Of } from '../../src/platform/bytes.js';
import { answers, causes, engineIn, NEVER, treeOf } from '../operations/support.js';
import { makeFiles, shell } from './disk.js';
import { equal } from './harness.js';

export const bytesOf = (text) => (typeof text === 'string' ? new TextEncoder().encode(text) : text);
const little = (size, value) =>
  Array.from({ length: size }, (_none, at) => (value >>> (8 * at)) & 0xff);
const crc = (bytes) => little(4, crc32Of(Uint8Array.from(bytes)));

/** It is `7zz` on Debian 12, and `7z` later. */
export const SEVEN_ZIP = '"$(command -v 7zz || command -v 7z)"';

/**
 * A script that zips `a` with the older encryption, whose random header lets one wrong password in
 * 256 through to the checksum. It tries until “wrong” is not such a one.
 */
export const zipRefusingWrong = (name, password) =>
  `until rm -f ${name}; zip -qP ${password} ${name} a; LC_ALL=C.UTF-8 bsdtar -xOf ${name} --passphrase wrong 2>&1 <&- | grep -aq "Incorrect passphrase"; do :; done`;

/** An engine, and ways to extract into `out`. */
export function extractor(dir) {
  const engine = engineIn(dir);
  const unpack = (name, user = NEVER, into = 'out') =>
    extract(engine.ops, [engine.at(name)], engine.at(into), user);
  makeFiles(dir, ['out/']);
  return {
    ...engine,
    unpack,
    /** It must succeed. Gives what it made, and clears that away. */
    async extracted(name, user = NEVER) {
      const result = await unpack(name, user).result;
      equal([name, causes(result), result.outcomes.done.length], [name, [], 1]);
      const tree = treeOf(engine.at('out'));
      await shell(dir, 'find out -mindepth 1 -delete');
      return tree;
    },
    /** It must fail, and leave nothing. Gives the cause. */
    async refusal(name, into = 'out', ...passwords) {
      const result = await unpack(name, answers(...passwords, 'skip'), into).result;
      equal([name, result.outcomes.failed.length, treeOf(engine.at(into))], [name, 1, {}]);
      return causes(result)[0];
    },
  };
}

/** For the rest of the test, no 7-Zip can be found. */
export async function hideSevenZip({ dir, defer }) {
  await shell(dir, 'mkdir bin; ln -s /usr/bin/* bin; rm bin/7z*');
  const path = GLib.getenv('PATH');
  GLib.setenv('PATH', `${dir}/bin`, true);
  defer(() => GLib.setenv('PATH', path, true));
}

/** A zip of stored entries, each `[name, contents, { mode, flags }]`. Without a mode it is from DOS. */
export function zipOf(entries) {
  const body = [];
  const directory = [];
  for (const [path, contents = '', { mode = 0, flags = 0 } = {}] of entries) {
    const [name, data] = [path, contents].map(bytesOf);
    const size = little(4, data.length);
    const common = [
      20,
      0,
      ...little(2, flags),
      0,
      0,
      0,
      0,
      0x61,
      0x58,
      ...crc(data),
      ...size,
      ...size,
      ...little(2, name.length),
      0,
      0,
    ];
    directory.push(
      0x50,
      0x4b,
      1,
      2,
      20,
      mode ? 3 : 0,
      ...common,
      ...Array(8).fill(0),
      ...little(2, mode),
      ...little(4, body.length),
      ...name,
    );
    body.push(0x50, 0x4b, 3, 4, ...common, ...name, ...data);
  }
  const count = little(2, entries.length);
  const end = [
    0x50,
    0x4b,
    5,
    6,
    0,
    0,
    0,
    0,
    ...count,
    ...count,
    ...little(4, directory.length),
    ...little(4, body.length),
    0,
    0,
  ];
  return Uint8Array.from([...body, ...directory, ...end]);
}

const varying = (value) =>
  value < 128 ? [value] : [(value & 0x7f) | 0x80, ...varying(value >> 7)];

function rar5Block(fields) {
  const sized = [...varying(fields.length), ...fields];
  return [...crc(sized), ...sized];
}

const RAR5 = {
  start: (at, count) => [
    ...bytesOf('Rar!\x1a\x07\x01\x00'),
    ...rar5Block([1, 0, ...(count === 1 ? [0] : at ? [3, at] : [1])]),
  ],
  file: (name, size, part, sum, split) =>
    rar5Block([
      2,
      2 | (split << 3),
      ...varying(part.length),
      4,
      ...varying(size),
      ...varying(0o100644),
      ...sum,
      0,
      1,
      name.length,
      ...name,
    ]),
  end: (goesOn) => rar5Block([5, 4, Number(goesOn)]),
};

function rar4Block(type, flags, fields) {
  const header = [type, ...little(2, flags), ...little(2, fields.length + 7), ...fields];
  return [...crc(header).slice(0, 2), ...header];
}

const RAR4 = {
  start: (_at, count) => [
    ...bytesOf('Rar!\x1a\x07\x00'),
    ...rar4Block(0x73, Number(count > 1), Array(6).fill(0)),
  ],
  file: (name, size, part, sum, split) =>
    rar4Block(0x74, 0x8000 | split, [
      ...little(4, part.length),
      ...little(4, size),
      3,
      ...sum,
      0,
      0,
      0x61,
      0x58,
      20,
      0x30,
      ...little(2, name.length),
      ...little(4, 0o100644),
      ...name,
    ]),
  end: (goesOn) => rar4Block(0x7b, 0x4000 | goesOn, []),
};

/** The volumes of a rar that stores one file without compression. */
export function rarOf(version, path, contents, count = 1) {
  const format = version === 5 ? RAR5 : RAR4;
  const [name, data] = [path, contents].map(bytesOf);
  const step = Math.ceil(data.length / count);
  return Array.from({ length: count }, (_none, at) => {
    const part = data.subarray(at * step, (at + 1) * step);
    const goesOn = at < count - 1;
    const split = Number(at > 0) | (goesOn << 1);
    const header = format.file(name, data.length, part, crc(goesOn ? part : data), split);
    return Uint8Array.from([...format.start(at, count), ...header, ...part, ...format.end(goesOn)]);
  });
}
