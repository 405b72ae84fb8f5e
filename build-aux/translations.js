// `npm run translations`: makes po/file-tree.pot from the sources, and merges it into each
// catalogue in po/LINGUAS. With `--check` it changes nothing, and fails unless all are complete.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync } from 'node:fs';
import { rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';

import { faultsOf, parseCatalogue } from './catalogue.js';
import { ROOT } from './project.js';
import { installNodePackages, installSystemPackages } from './setup.js';
import { fail, run } from './steps.js';

const { check } = parseArgs({ options: { check: { type: 'boolean' } } }).values;
installSystemPackages('run');
installNodePackages();
const { callsIn } = await import('./messages.js');

process.chdir(ROOT);
const TEMPLATE = 'po/file-tree.pot';
const read = (path) => (existsSync(path) ? readFileSync(path, 'utf8') : '');
const languages = read('po/LINGUAS').replace(/#.*/g, '').match(/\S+/g) ?? [];

const scratch = mkdtempSync(join(tmpdir(), 'file-tree-messages-'));
process.on('exit', () => rmSync(scratch, { recursive: true }));

const filesIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => pattern.test(name))
    .map((name) => `${folder}/${name}`)
    .sort();

function extract() {
  const code = filesIn('src', /\.ts$/);
  for (const path of code) {
    mkdirSync(dirname(join(scratch, path)), { recursive: true });
    writeFileSync(join(scratch, path), callsIn(path, read(path)));
  }
  const draft = join(scratch, 'draft.pot');
  const xgettext = ['xgettext', '--from-code=UTF-8', '--add-comments=Translators:'];
  xgettext.push('--add-location=file', '--package-name=file-tree', '-o', draft);
  const keywords = ['-k', '-k_', '-kC_:1c,2', '-kngettext:1,2', '-kformatCount:1,2'];
  run([...xgettext, '--language=JavaScript', ...keywords, ...code], { cwd: scratch });
  const data = filesIn('data', /\.(desktop\.in\.in|metainfo\.xml\.in|gschema\.xml)$/);
  run([...xgettext, '--join-existing', ...filesIn('src', /\.ui$/), ...data]);
  // Without the date, the template changes only when a message does.
  return read(draft)
    .replace(/^"POT-Creation-Date:.*\n/m, '')
    .replace(/^(# .*\n)+/, '# The messages of File Tree, under its MIT licence.\n');
}

function update(template) {
  writeFileSync(TEMPLATE, template);
  for (const language of languages) {
    const path = `po/${language}.po`;
    if (!existsSync(path))
      run(['msginit', '--no-translator', '-l', `${language}.UTF-8`, '-i', TEMPLATE, '-o', path]);
    run(['msgmerge', '--quiet', '--previous', '--add-location=file', '-o', path, path, TEMPLATE]);
    run(['msgattrib', '--no-obsolete', '--add-location=file', '-o', path, path]);
  }
}

function faultsOfLanguage(language, messages) {
  const path = `po/${language}.po`;
  const compiled = spawnSync('msgfmt', ['--check', '-o', '/dev/null', path], { encoding: 'utf8' });
  const faults = faultsOf(parseCatalogue(read(path)), messages).map((each) => `${path}: ${each}`);
  return compiled.status === 0 ? faults : [...faults, compiled.stderr];
}

const template = extract();
const messages = parseCatalogue(template);
if (check) {
  // Versions of gettext wrap lines differently, so compare the messages alone.
  const listed = (all) => JSON.stringify([...all].map(([key, { plural }]) => [key, plural]).sort());
  const faults = languages.flatMap((language) => faultsOfLanguage(language, messages));
  if (listed(messages) !== listed(parseCatalogue(read(TEMPLATE))))
    faults.push(`${TEMPLATE} is out of date: run npm run translations`);
  if (faults.length > 0) fail(`the translations need work:\n${faults.join('\n')}`);
} else {
  update(template);
  for (const language of languages)
    console.log(`${language}: ${faultsOfLanguage(language, messages).length} left to do`);
}
