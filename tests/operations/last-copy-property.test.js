// needs: mounts, time
// Random operations, undos and outside changes, among links, hard links, a bind mount and a share
// that follows links. No content may vanish unless the user confirmed deleting that very content.
// SEQUENCES sets how many sequences run, and FAULT_SEED the first seed.
import GLib from 'gi://GLib';

import { pathBelow } from '../../src/files/identity.js';
import { Explanation } from '../../src/platform/errors.js';
import Gio from '../../src/platform/gio.js';
import { planned } from '../mirror/support.js';
import { check } from '../search/copy-support.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, ok, test } from '../support/harness.js';
import { Random } from '../support/random.js';
import { carryOut, planFor, WAYS } from './order-support.js';
import { engineIn, mountShare, mountTmpfs } from './support.js';

const SEQUENCES = Number(GLib.getenv('SEQUENCES') || 60);
const FIRST_SEED = Number(GLib.getenv('FAULT_SEED') || 1);
const TURNS = 6;
const NAMES = ['a', 'b', 'c'];
/** `home` has a Trash and `far` has none. `bound` shows `far/b`, and `share` all of `far`. */
const TOPS = ['home', 'far', 'bound', 'share'];
const { DIRECTORY, REGULAR, SYMBOLIC_LINK } = Gio.FileType;

const decoder = new TextDecoder();
const parentOf = (path) => path.slice(0, path.lastIndexOf('/'));
const isWithin = (path, folder) => path === folder || path.startsWith(`${folder}/`);

class World {
  /** What has happened, for the message of a failure. */
  log = [];
  #lastContent = 0;

  constructor(dir, random) {
    this.dir = dir;
    this.random = random;
  }

  /** Null if nothing is there. */
  typeOf(path, { follows = false } = {}) {
    const is = (test) => GLib.file_test(`${this.dir}/${path}`, GLib.FileTest[test]);
    if (!follows && is('IS_SYMLINK')) return SYMBOLIC_LINK;
    if (is('IS_REGULAR')) return REGULAR;
    return is('IS_DIR') ? DIRECTORY : null;
  }

  read(path) {
    return decoder.decode(GLib.file_get_contents(`${this.dir}/${path}`)[1]);
  }

  /** All that a user sees at a path and below it, as `{ path, type, content }`. */
  walk(path) {
    const type = this.typeOf(path);
    if (type === REGULAR) return [{ path, type, content: this.read(path) }];
    if (type !== DIRECTORY) return type === SYMBOLIC_LINK ? [{ path, type }] : [];
    const folder = Gio.File.new_for_path(`${this.dir}/${path}`);
    const listing = folder.enumerate_children('standard::name', Gio.FileQueryInfoFlags.NONE, null);
    const names = [];
    for (let info; (info = listing.next_file(null));) names.push(info.get_name());
    listing.close(null);
    return [{ path, type }, ...names.sort().flatMap((name) => this.walk(`${path}/${name}`))];
  }

  contentsOf(...paths) {
    const contents = paths.flatMap((path) => this.walk(path)).map(({ content }) => content);
    return contents.filter((content) => /^c\d+$/.test(content));
  }

  /** All that is really stored, in the Trashes too. */
  get stored() {
    return new Set(this.contentsOf('home', 'far', 'trash/files'));
  }

  entriesIn(tops) {
    const all = tops.flatMap((top) => this.walk(top));
    return all.filter(({ path }) => path.includes('/') && !path.includes('/.Trash'));
  }

  /** Also those that links lead to. */
  folders() {
    const paths = [...TOPS, ...this.entriesIn(TOPS).map(({ path }) => path)];
    return paths.filter((path) => this.typeOf(path, { follows: true }) === DIRECTORY);
  }

  /** All have one size, so that sizes tell nothing. */
  newContent() {
    return `c${String(++this.#lastContent).padStart(3, '0')}`;
  }

  async plant() {
    const { random, dir } = this;
    const reset = `umount -l bound 2>&- || true; find home far trash/ -mindepth 1 -delete
      mkdir -p far/b bound; mount --bind far/b bound; [ "$1" = true ] || touch far/.Trash-0`;
    await shell(dir, reset, String(random.chance(0.25)));
    const contents = [];
    const fill = (folder, depth) => {
      for (const path of NAMES.map((name) => `${folder}/${name}`)) {
        if (path === 'far/b' || (depth < 2 && random.chance(0.6 - depth / 4))) {
          makeFiles(dir, [`${path}/`]);
          fill(path, depth + 1);
        } else if (random.chance(0.6)) {
          const isCopy = contents.length > 0 && random.chance(0.25);
          contents.push(isCopy ? random.pick(contents) : this.newContent());
          makeFiles(dir, { [path]: contents.at(-1) });
        }
      }
    };
    for (const top of ['home', 'far']) fill(top, 0);
    for (let links = 0; links < 3; links++) await this.#addLink();
  }

  async #run(script, ...paths) {
    this.log.push(`outside: ${script} with ${paths.join(' ')}`);
    // Some cannot be done, such as a hard link between drives.
    await shell(this.dir, script, ...paths).catch(() => {});
  }

  /** It has its target's name, so that the two meet in conflicts. */
  async #addLink() {
    const entries = this.entriesIn(['home', 'far']);
    const { path } = this.random.pick(entries) ?? {};
    const folders = entries.filter(({ type }) => type === DIRECTORY).map((each) => each.path);
    const folder = this.random.pick(['home', 'far', ...folders]);
    const script = this.random.chance(0.25) ? 'ln "$1" "$2"' : 'ln -s "$PWD/$1" "$2"';
    if (path) await this.#run(script, path, folder);
  }

  /** Where a path lies, by the mounts that this test has made. */
  stripMounts(path) {
    return path.replace(/^share/, 'far').replace(/^bound/, 'far/b');
  }

  /** Makes `path`, or a folder above it, a link to the matching part of `other`. */
  async redirect(path, other) {
    let [link, target] = [path, other].map((each) => this.stripMounts(each));
    if (this.random.chance(0.5) && parentOf(link).includes('/'))
      [link, target] = [link, target].map(parentOf);
    if (!isWithin(target, link) && !isWithin('far/b', link))
      await this.#run('rm -rf "$1"; ln -s "$PWD/$2" "$1"', link, target);
  }

  /** `pair` is an item and what is relied on as its copy, which is then more likely to be hit. */
  async changeOutside(pair) {
    const { random } = this;
    const any = () => random.pick(this.entriesIn(['home', 'far']))?.path ?? 'home/a';
    const [copy, kept] = pair && random.chance(0.8) ? pair : [any(), any()];
    const path = this.stripMounts(kept);
    if (path === 'far/b' || !path.includes('/')) return;
    const edit = 'cp -p "$1" stamp; printf "$2" > "$1"; touch -r stamp "$1"';
    const trash = 'mkdir -p trash/files; t=$(mktemp -u trash/files/XXXXXX); mv "$1" $t';
    await random.pick([
      () => this.redirect(kept, copy),
      () => this.redirect(kept, copy),
      () => this.#run(`[ -f "$1" ]; ${edit}`, path, this.newContent()),
      () => this.#run('rm -rf "$1"', path),
      () => this.#run(`${trash}; ln -s "$PWD/$t" "$1"`, path),
      () => this.#addLink(),
    ])();
  }
}

/** One job: the random user who answers its questions, and what must be left after it. */
class Turn {
  /** The contents that the user has agreed to lose. */
  confirmed = new Set();
  /** The paths that the user believes to have a copy, so that no answer gives up their contents. */
  believedCopies = new Set();

  /** `expected` holds the contents that must be left. */
  constructor(world, expected) {
    this.world = world;
    this.expected = expected;
  }

  pathOf(file) {
    return pathBelow(fileIn(this.world.dir), file);
  }

  confirm(path, except = []) {
    for (const { path: each, content } of this.world.walk(path))
      if (!except.includes(content) && !this.believedCopies.has(each)) this.confirmed.add(content);
  }

  async outside(change) {
    const before = this.world.stored;
    await change();
    const after = this.world.stored;
    for (const content of before) if (!after.has(content)) this.expected.delete(content);
    for (const content of after) this.expected.add(content);
  }

  /** What the incoming item shows, also through links to files. The user expects it to stay. */
  shownBy(path) {
    const { world } = this;
    const links = world.walk(path).filter(({ type }) => type === SYMBOLIC_LINK);
    const toFiles = links.filter((link) => world.typeOf(link.path, { follows: true }) === REGULAR);
    return [...world.contentsOf(path), ...toFiles.map((link) => world.read(link.path))];
  }

  async conflict({ choices, recoverable, incoming, existing }) {
    const { random, log } = this.world;
    const [source, target] = [incoming, existing].map(({ file }) => this.pathOf(file));
    const choice =
      choices.includes('replace') && random.chance(0.5) ? 'replace' : random.pick(choices);
    log.push(`  ${choice}: ${source} onto ${target}`);
    if (choice !== 'replace' || recoverable) return { choice };
    if (random.chance(0.15)) await this.outside(() => this.world.redirect(source, target));
    this.confirm(target, this.shownBy(source));
    return { choice };
  }

  async trashUnavailable(file, _job, warning) {
    const choice = this.world.random.chance(0.6) ? 'delete' : 'skip';
    this.world.log.push(`  ${choice} ${this.pathOf(file)} ${warning ?? ''}`);
    if (choice === 'delete') this.confirm(this.pathOf(file));
    return { choice };
  }

  async failure({ title, cause }) {
    this.world.log.push(`  ${title}: ${cause}`);
    return { choice: 'skip' };
  }

  async unsupportedName() {
    return { choice: 'skip' };
  }
}

/** As Duplicates does, but fooled by every other name of a file. Gives the contents that must stay. */
async function removeDuplicates(world, turn, { ops, at, all }) {
  const { random } = world;
  const groups = new Map();
  for (const { path, content } of world.entriesIn(TOPS.filter(() => random.chance(0.7))))
    if (content) groups.set(content, [...(groups.get(content) ?? []), path]);
  const chosen = [...groups.values()].filter(({ length }) => length > 1 && random.chance(0.6));
  const items = chosen.flatMap((paths) => {
    const kept = random.pick(paths);
    const extra = paths.filter((path) => path !== kept && random.chance(0.7));
    return extra.map((path) =>
      /\/.*\//.test(path) && random.chance(0.15) ? parentOf(path) : path,
    );
  });
  const goes = (path) => items.some((item) => isWithin(path, item));
  const pairs = [...groups.values()].flatMap((paths) => {
    const kept = paths.find((path) => !goes(path));
    return kept ? paths.filter(goes).map((copy) => [copy, kept]) : [];
  });
  if (pairs.length === 0) return [];
  if (random.chance(0.4)) await turn.outside(() => world.changeOutside(random.pick(pairs)));

  const verb = random.pick(['trash', 'delete']);
  world.log.push(`${verb} ${items.join(' ')} given ${pairs.join(' ')}`);
  for (const [copy] of pairs) turn.believedCopies.add(copy);
  const seen = items.flatMap((item) => world.walk(item));
  const unvouched = seen.filter(({ path }) => !turn.believedCopies.has(path));
  if (verb === 'delete') for (const { content } of unvouched) turn.confirmed.add(content);
  const live = () => world.entriesIn(['home', 'far']).map(({ content }) => content);
  const mustStay = live().filter((content) => !unvouched.some((each) => each.content === content));
  // Nothing can tell that a share has followed a link into a Trash.
  const trashed = world.contentsOf('trash/files', 'far/.Trash-0');
  const hidden = pairs.flatMap(([, kept]) =>
    kept.startsWith('share/') ? world.contentsOf(kept) : [],
  );
  const isExcused = (content) => hidden.includes(content) && trashed.includes(content);
  const duplicates = pairs.map(([copy, kept]) => ({ copy: at(copy), kept: at(kept) }));
  await ops[verb](all(...items), turn, duplicates).result;
  // A duplicate must be left outside the Trash, which may be emptied without a look.
  const left = live();
  for (const content of mustStay)
    ok(left.includes(content) || isExcused(content), `${content} is only in the Trash`);
}

/** Check for Copies, and then Trash the Copied or a deletion, with a change between the two. */
async function removeCopied(world, turn, { ops, at, all }) {
  const { random } = world;
  const folders = world.folders();
  const root = random.pick(folders);
  const place = random.pick(random.pick([TOPS, folders]));
  const cleanups = [];
  const context = { dir: world.dir, defer: (cleanup) => cleanups.push(cleanup) };
  const { verdicts = {} } = await check(context, root, `copy-in:${world.dir}/${place}`);
  for (const cleanup of cleanups) cleanup();
  const pairs = Object.entries(verdicts).flatMap(([path, verdict]) =>
    verdict.startsWith('copied ') ? [[`${root}/${path}`, verdict.slice('copied '.length)]] : [],
  );
  world.log.push(`check ${root} against ${place}: ${pairs.join(' ')}`);
  for (const [copy, kept] of pairs) equal(world.read(kept), world.read(copy), 'a false copy');
  if (pairs.length === 0) return;
  if (random.chance(0.4)) await turn.outside(() => world.changeOutside(random.pick(pairs)));
  const items = pairs.map(([copy]) => copy);
  for (const item of items) turn.believedCopies.add(item);
  const proofs = pairs.map(([copy, kept]) => ({ copy: at(copy), kept: at(kept) }));
  await ops[random.pick(['trash', 'delete'])](all(...items), turn, proofs).result;
}

/** The source must keep all that it showed, by whatever way the target leads into it. */
async function mirrorFolder(world, turn, engine) {
  const { random } = world;
  const folders = world.folders();
  const [from, to] = [random.pick(folders), random.pick(folders)];
  const options = { removes: random.chance(0.7), isQuick: false };
  const plan = await planned(engine, from, to, options).catch((error) =>
    error instanceof Explanation ? null : Promise.reject(error),
  );
  if (!plan) return;
  world.log.push(`mirror ${from} to ${to}: ${plan.lines.join(', ')}`);
  if (random.chance(0.3)) await turn.outside(() => world.changeOutside());
  const shown = world.entriesIn([`${from}/.`]).filter(({ content }) => content);
  await plan.start(turn).result;
  const { stored } = world;
  for (const { path, content } of shown) ok(stored.has(content), `${path} is lost`);
}

async function act(world, turn, engine) {
  const { random, log } = world;
  const { ops, at, all } = engine;
  const verb = random.pick([
    ...['copy', 'copy', 'copy', 'move', 'move', 'trash', 'delete'],
    ...['undo', 'undo', 'undo', 'redo', 'duplicates', 'duplicates', 'outside'],
    ...['copies', 'copies', 'order', 'order'],
    ...['mirror', 'mirror'],
  ]);
  if (verb === 'order') {
    const [way, top] = [random.pick(WAYS), random.pick(TOPS)];
    const plan = await planFor(way, at(top), { isDeep: true }).catch(() => null);
    if (random.chance(0.5)) await turn.outside(() => world.changeOutside());
    log.push(`${way} in ${top}`);
    return plan && carryOut(ops, way, plan, turn).result;
  }
  if (verb === 'outside') return turn.outside(() => world.changeOutside());
  if (verb === 'mirror') return mirrorFolder(world, turn, engine);
  if (verb === 'duplicates') return removeDuplicates(world, turn, engine);
  if (verb === 'copies') return removeCopied(world, turn, engine);
  if (verb === 'undo' || verb === 'redo') {
    const record = random.pick(
      ops.history.records.filter(({ side }) => (side === 'done') === (verb === 'undo')),
    );
    if (!record) return;
    const { file, from } = record.changes.at(-1);
    const pair = [file, from].map((each) => each && turn.pathOf(each));
    if (pair.every(Boolean) && random.chance(0.6))
      await turn.outside(() => world.changeOutside(pair));
    log.push(`${verb} ${record.step.title}`);
    return ops[verb](turn, record.step).result;
  }
  const entries = world.entriesIn(TOPS);
  if (entries.length === 0) return;
  const links = entries.filter(({ type }) => type === SYMBOLIC_LINK);
  const pickItem = () =>
    random.pick(links.length > 0 && random.chance(0.25) ? links : entries).path;
  const items = Array.from({ length: 1 + random.below(2) }, pickItem);
  const isFolder = (path) => world.typeOf(path, { follows: true }) === DIRECTORY;
  const folders = [...TOPS, ...entries.map(({ path }) => path)].filter(isFolder);
  // Often a folder that has an item of that name, which may be a link to it or the other way round.
  const rivals = folders.filter((path) => world.typeOf(path + /\/[^/]*$/.exec(items[0])));
  const onShare = folders.filter((path) => isWithin(path, 'share'));
  const folder = random.pick(random.pick([rivals, rivals, folders, onShare]));
  if (!folder) return;
  log.push(`${verb} ${items.join(' ')} (to ${folder})`);
  if (verb === 'delete') for (const item of items) turn.confirm(item);
  if (verb === 'trash' || verb === 'delete') return ops[verb](all(...items), turn).result;
  return ops[verb](all(...items), at(folder), turn).result;
}

test(
  `${SEQUENCES} random sequences lose only what the user agreed to lose`,
  async (context) => {
    const { dir, defer } = context;
    await shell(dir, 'mkdir -p home ~/.local/share/Trash; ln -s ~/.local/share/Trash trash');
    await mountTmpfs(context, 'far', '64m');
    await mountShare(context, 'far', 'share');
    defer(() => shell(dir, 'umount -l bound'));
    let steps = 0;
    const failed = [];
    for (let seed = FIRST_SEED; seed < FIRST_SEED + SEQUENCES; seed++) {
      const world = new World(dir, new Random(seed));
      const engine = engineIn(dir);
      try {
        await world.plant();
        let { stored } = world;
        for (let count = 0; count < TURNS; count++) {
          const turn = new Turn(world, stored);
          await act(world, turn, engine);
          stored = world.stored;
          const lost = [...turn.expected].filter((c) => !stored.has(c) && !turn.confirmed.has(c));
          equal(lost, [], 'contents were lost');
        }
      } catch (error) {
        print([`seed ${seed}`, ...world.log].join('\n'));
        print(`${error}\n${error.stack}`);
        failed.push(seed);
      }
      steps += engine.ops.history.records.length;
    }
    equal(failed, [], 'these seeds failed');
    ok(steps > SEQUENCES, `only ${steps} steps changed anything`);
  },
  { limit: 240_000 + SEQUENCES * 2000 },
);
