// needs: time
import GLib from 'gi://GLib';

import { parseLocation } from '../../src/files/typed-location.js';
import { filterForMissing } from '../../src/search/copies/filter-text.js';
import { BadQuery, parseQuery } from '../../src/search/query/parse.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, matches, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { check, checker } from './copy-support.js';

test('of a card’s photos, the one never imported and the one edited since are only here', async (context) => {
  await shell(
    context.dir,
    `mkdir -p card/DCIM home/2024; for n in 1 2 3 4; do head -c 300k /dev/urandom > card/DCIM/$n.jpg; done
     cp card/DCIM/1.jpg home/2024/beach.jpg; cp card/DCIM/2.jpg $'home/\\xff.jpg'; cp -p card/DCIM/3.jpg home/3.jpg
     printf 'an edit' | dd of=home/3.jpg bs=1 seek=200000 conv=notrunc status=none; touch -r card/DCIM/3.jpg home/3.jpg`,
  );
  const { ask } = checker(context, 'card');
  const { verdicts, rows, findings } = await ask('!copy-in:../home');
  equal(verdicts, {
    'DCIM/1.jpg': 'copied home/2024/beach.jpg',
    'DCIM/2.jpg': 'copied home/\\xff.jpg',
    'DCIM/3.jpg': 'only',
    'DCIM/4.jpg': 'only',
  });
  equal(rows, ['DCIM/3.jpg', 'DCIM/4.jpg']);
  equal(findings.totals.only, { files: 2, bytes: 614_400 });
  equal(findings.shareOf('DCIM'), { files: 4, copied: 2, isPartial: false });
  const turned = await ask('copy-in:../home');
  equal(turned.rows, ['DCIM/1.jpg', 'DCIM/2.jpg']);
  ok(turned.findings === findings, 'the same check answers both');
});

test('a folder does not vouch for itself, nor do two copies in it for each other', async (context) => {
  makeFiles(context.dir, {
    'home/Old/a': 'twice',
    'home/Old/sub/a': 'twice',
    'home/Old/b': 'saved',
    'home/old/b': 'saved',
    'home/alias': { link: 'Old' },
  });
  const expected = { a: 'only', b: 'copied home/old/b', 'sub/a': 'only' };
  equal((await check(context, 'home/Old', '!copy-in:..')).verdicts, expected);
  equal((await check(context, 'home/alias', '!copy-in:..')).verdicts, expected);
  for (const place of ['.', 'sub', '../alias', '../alias/sub']) {
    const { error } = await check(context, 'home/Old', `!copy-in:${place}`);
    ok(error instanceof BadQuery);
    matches(error.message, /is a part of what is being checked/);
  }
});

test('selected items do not vouch for each other, but their neighbours do', async (context) => {
  makeFiles(context.dir, { a: '1', 'd/a': '1', b: '2', 'e/b': '2', 'e/c': '3' });
  const { verdicts, findings } = await check(context, '', '!copy-in:.', ['a', 'b', 'd']);
  equal(verdicts, { a: 'only', b: 'copied e/b', 'd/a': 'only' });
  equal(findings.extent, 'selected');
  matches((await check(context, '', '!copy-in:d', ['a', 'd'])).error.message, /is a part of/);
});

test('a link is no copy, a hard link is the same file, and what cannot be read is not known', async (context) => {
  await shell(
    context.dir,
    `mkdir card home; echo 1 > card/soft; ln -s ../card/soft home/soft; echo 22 > card/hard; ln card/hard home/hard
     echo 333 | tee card/cloud home/cloud; echo 4444 | tee card/shut home/shut; chmod 0 home/cloud card/shut
     echo 55555 | tee card/both home/real; ln card/both home/both; ln -s soft card/link; mkfifo card/pipe`,
  );
  const { verdicts, findings, rows } = await check(context, 'card', '!copy-in:../home');
  equal(verdicts, {
    both: 'copied home/real',
    cloud: 'unknown',
    hard: 'linked home/hard',
    shut: 'unknown',
    soft: 'only',
  });
  equal(rows, ['cloud', 'hard', 'shut', 'soft']);
  equal(findings.others, 2);
  matches(findings.byPath.get('shut').verdict.cause, /Permission denied/);
  matches(findings.byPath.get('cloud').verdict.cause, /home\/cloud” may be a copy/);
});

test('a folder that cannot be read is never safe, and one in the place is told of', async (context) => {
  makeFiles(context.dir, {
    'card/a': '1',
    'card/d/shut/b': '2',
    'home/a': '1',
    'home/shut/c': '3',
  });
  await shell(context.dir, 'chmod 0 card/d/shut home/shut');
  const { rows, findings } = await check(context, 'card', '!copy-in:../home');
  equal([rows, findings.isSafe, findings.shareOf('d').isPartial], [['d/shut'], false, true]);
  equal(findings.gaps, [], 'nothing is missing, so nothing was missed');
  makeFiles(context.dir, { 'card/c': '3' });
  equal((await check(context, 'card', '!copy-in:../home')).findings.gaps, [
    'In home: 1 unreadable folder',
  ]);
});

test('hidden and ignored files are checked, and empty ones go by their names', async (context) => {
  makeFiles(context.dir, {
    'p/.env': 'secret',
    'p/.gitignore': 'out\n',
    'p/out/built': 'built',
    'p/empty': '',
    'p/other': '',
    'home/.hidden-away/built': 'built',
    'home/x/empty': '',
  });
  await shell(context.dir, 'git init -q --template= p');
  const { verdicts } = await check(context, 'p', '!copy-in:../home');
  equal(
    ['.env', '.git/HEAD', 'out/built', 'empty', 'other'].map((path) => verdicts[path]),
    ['only', 'only', 'copied home/.hidden-away/built', 'copied home/x/empty', 'only'],
  );
});

test('a copy in a Trash or a cache does not count, and neither is a place', async (context) => {
  const passing = ['.Trash-1000/files', '.cache/app', '.local/share/Trash/files', '$RECYCLE.BIN'];
  makeFiles(context.dir, { 'card/a': 'text' });
  for (const folder of passing) makeFiles(context.dir, { [`home/${folder}/a`]: 'text' });
  equal((await check(context, 'card', '!copy-in:../home')).verdicts, { a: 'only' });
  for (const place of ['../home/.cache', 'trash:///'])
    matches((await check(context, 'card', `copy-in:${place}`)).error.message, /will not last/);
});

test('the Trash of what is checked is only counted, unless it is selected', async (context) => {
  const trashed = { 'card/.Trash-1000/files/b': 'b', 'card/.Trash-1000/info/b.trashinfo': 'note' };
  makeFiles(context.dir, { 'card/a': 'a', 'home/a': 'a', ...trashed });
  const { verdicts, findings } = await check(context, 'card', '!copy-in:../home');
  equal([verdicts, findings.trashed], [{ a: 'copied home/a' }, 1]);
  const { rows } = await check(context, 'card', '!copy-in:../home', ['.Trash-1000/files']);
  equal(rows, ['.Trash-1000/files/b']);
});

test('any of several places will do, filters narrow the check, and bad places are named', async (context) => {
  makeFiles(context.dir, {
    'card/a.jpg': '1',
    'card/b.jpg': '2',
    'card/c.jpg': '3',
    'card/d.txt': '4',
    'one/a': '1',
    'one/c': '3',
    't w o/b': '2',
    't w o/c': '3',
  });
  const { ask } = checker(context, 'card');
  equal((await ask('!copy-in:"../one|../t w o"')).rows, ['d.txt']);
  equal((await ask('copy-in:../one !copy-in:"../t w o"')).rows, ['a.jpg']);
  const images = await ask('type:image !copy-in:"../one|../t w o"');
  equal([images.rows, images.findings.isSafe, images.findings.extent], [[], true, 'matching']);
  matches((await ask('copy-in:../none')).error.message, /none”: No such file/);
  matches((await ask('copy-in:../one/a')).error.message, /It is not a folder/);
  matches((await ask('copy-in:')).error.message, /needs a value/);
  matches((await ask('copy-in:../one is:duplicate')).error.message, /cannot be used together/);
});

test('the filter that the dialog writes leads back to its places', () => {
  const home = GLib.get_home_dir();
  const places = ['', 'a b', 'a|b', 'a"b', 'a\\x0ab', '\\xff', '\\xc3\\xa9'].map((name) =>
    fileIn(home, name),
  );
  const [filter] = parseQuery(filterForMissing(places)).filters;
  equal(
    filter.places.map((text) => parseLocation(text, fileIn('/')).get_uri()),
    places.map((place) => place.get_uri()),
  );
});

test('the answer follows operations on either side', async (context) => {
  makeFiles(context.dir, { 'card/a': '1', 'card/b': '2', 'home/a': '1' });
  const { ask, search, answerTo } = checker(context, 'card');
  equal((await ask('!copy-in:../home')).rows, ['b']);
  await shell(context.dir, 'cp card/b home/b; rm home/a');
  equal((await answerTo(() => search.checkAgain())).rows, ['a']);
});

test('the verdicts are those of the contents, among random files of few sizes', async (context) => {
  const random = new Random(28);
  const piece = () => random.pick(['a', 'b']).repeat(random.pick([16_383, 131_072]));
  const texts = (count) =>
    Array.from({ length: count }, () => piece() + random.pick(['', 'x', piece() + piece()]));
  const [ours, theirs] = [texts(60), texts(25)];
  makeFiles(`${context.dir}/card`, { ...ours });
  makeFiles(`${context.dir}/home`, { ...theirs });
  const { verdicts } = await check(context, 'card', '!copy-in:../home');
  ours.forEach((text, at) => {
    const copy = /^copied home\/(\d+)$/.exec(verdicts[at])?.[1];
    ok(copy ? theirs[copy] === text : !theirs.includes(text), `file ${at} is ${verdicts[at]}`);
  });
  equal(new Set(Object.values(verdicts).map((verdict) => verdict === 'only')).size, 2);
});
