// The benchmark's own folders. They are kept between runs, since a million files take a while.
import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  linkSync,
  mkdirSync,
  openSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { Random } from '../support/random.js';

export const BENCH_FOLDER = process.env.BENCH_FOLDER ?? join(tmpdir(), 'file-tree-bench');

const WORDS = 'report photo index main draft notes invoice build module track scan backup'.split(
  ' ',
);
const ENDINGS = ['txt', 'jpg', 'js', 'pdf', 'c', 'png', 'md', 'zip'];

function prepared(name, fill) {
  const path = join(BENCH_FOLDER, name);
  if (!existsSync(`${path}.done`)) {
    console.error(`making ${path}`);
    rmSync(path, { recursive: true, force: true });
    mkdirSync(path, { recursive: true });
    fill(path, new Random(7));
    writeFileSync(`${path}.done`, '');
  }
  return path;
}

const nameFor = (random, number) =>
  `${random.pick(WORDS)}_${random.pick(WORDS)}-${number}.${random.pick(ENDINGS)}`;

const touch = (path) => closeSync(openSync(path, 'w'));

/** One folder of `count` files. */
export function flatFolder(count) {
  return prepared(`flat-${count}`, (path, random) => {
    for (let number = 0; number < count; number++) touch(join(path, nameFor(random, number)));
  });
}

const ACCENTED = 'résumé café Ångström año Übersicht façade smörgås Łódź příloha São'.split(' ');
const FOREIGN = [
  'отчёт Фото договор заметки черновик счёт Музыка проект',
  'αναφορά Φωτογραφία σημειώσεις τιμολόγιο Έργο πρόχειρο',
  '報告書 写真 メモ データ 請求書 したがき プロジェクト コピー',
].map((words) => words.split(' '));

/** The words that one name is made of, for each kind of folder. */
const VOCABULARIES = {
  accented: (random) => (random.chance(0.2) ? ACCENTED : WORDS),
  alphabets: (random) => random.pick(FOREIGN),
};

export const NAME_KINDS = ['ascii', ...Object.keys(VOCABULARIES)];

/** One folder of `count` entries. Unless the names are ASCII, one in twenty is a folder. */
export function folderOf(kind, count) {
  if (kind === 'ascii') return flatFolder(count);
  return prepared(`${kind}-${count}`, (path, random) => {
    for (let number = 0; number < count; number++) {
      const words = VOCABULARIES[kind](random);
      const stem = join(path, `${random.pick(words)}_${random.pick(words)}-${number}`);
      if (number % 20 === 0) mkdirSync(stem);
      else touch(`${stem}.${random.pick(ENDINGS)}`);
    }
  });
}

/** `count` entries: ten subfolders in each folder, and about ninety files in each. */
export function deepTree(count) {
  return prepared(`tree-${count}`, (path, random) => {
    const folders = [path];
    for (let number = 1; number <= count; number++) {
      if (number % 90 === 0) {
        folders.push(
          join(folders[Math.floor((folders.length - 1) / 10)], `${random.pick(WORDS)}${number}`),
        );
        mkdirSync(folders.at(-1));
      } else if (number % 50 === 1) {
        const line = `${random.pick(WORDS)} and ${random.pick(WORDS)}\n`;
        const text = line.repeat(400) + (number % 5000 === 1 ? 'the needle\n' : '');
        writeFileSync(join(folders.at(-1), nameFor(random, number)), text);
      } else {
        touch(join(folders.at(-1), nameFor(random, number)));
      }
    }
  });
}

/** One folder that holds `count` folders of a few files each. */
export function manyFolders(count) {
  return prepared(`folders-${count}`, (path, random) => {
    for (let number = 0; number < count; number++) {
      const folder = join(path, 'all', `${random.pick(WORDS)}${number}`);
      mkdirSync(folder, { recursive: true });
      for (let file = 0; file < 3; file++) touch(join(folder, nameFor(random, file)));
    }
  });
}

/** Names for one JPEG of 12 megapixels, with the grain that makes a photo slow to decode. */
export function photos(count) {
  return prepared(`photos-${count}`, (path) => {
    const pathOf = (number) => join(path, `IMG_${number}.jpg`);
    const picture = '-seed 1 -size 500x375 plasma: -resize 800% -attenuate 0.3 +noise Gaussian';
    execFileSync('convert', [...picture.split(' '), '-depth', '8', '-quality', '90', pathOf(0)]);
    for (let number = 1; number < count; number++) linkSync(pathOf(0), pathOf(number));
  });
}

/** Copies of this system's `/usr`, about ten entries to a folder, until there are `count` of them. */
export function realTree(count) {
  return prepared(`real-${count}`, (path) => {
    const first = join(path, 'copy-0');
    // An ordinary user cannot read all of it, and need not.
    spawnSync('cp', ['-a', '/usr', first]);
    execFileSync('chmod', ['-R', 'a+rX', first]);
    const entries = execFileSync('find', [first, '-printf', '.'], { maxBuffer: Infinity }).length;
    for (let copy = 1; copy < Math.round(count / entries); copy++)
      execFileSync('cp', ['-al', first, join(path, `copy-${copy}`)]);
  });
}

/** 2,000 files as large as small photos in `card`, and all but 29 of them by other names in `album`. */
export function cardAndAlbum() {
  return prepared('card-and-album', (path, random) => {
    for (const name of ['card', 'album']) mkdirSync(join(path, name));
    for (let number = 0; number < 2000; number++) {
      const bytes = randomBytes(500_000 + random.below(1_000_000));
      writeFileSync(join(path, `card/IMG_${number}.JPG`), bytes);
      if (number >= 29) writeFileSync(join(path, 'album', nameFor(random, number)), bytes);
    }
  });
}
