// What meson installs for the desktop, checked by the tools that read it.
// needs: time
import GLib from 'gi://GLib';

import { LAUNCHER, PREFIX } from '../support/app.js';
import { makeFiles, readText, runProgram, shell } from '../support/disk.js';
import { equal, matches, ok, test } from '../support/harness.js';

const ID = 'com.example.FileTree';
const SHARE = `${PREFIX}/share`;
const MANUAL = 'man/man1/file-tree.1';

const optionsIn = (text) => [...new Set(text.match(/--[a-z][a-z-]+/g))].sort();

async function offeredOptions() {
  const help = await shell('/', '"$1" --help', LAUNCHER);
  return optionsIn(help).filter((option) => !option.startsWith('--help-'));
}

async function complete(dir, ...words) {
  const script = `. /usr/share/bash-completion/bash_completion; . "$0"
    COMP_WORDS=(file-tree "$@") COMP_CWORD=$#; COMP_LINE="\${COMP_WORDS[*]}"; COMP_POINT=\${#COMP_LINE}
    $(complete -p file-tree | cut -d ' ' -f 3); printf '%s\\n' "\${COMPREPLY[@]}"`;
  const file = `${SHARE}/bash-completion/completions/file-tree`;
  const { stdout } = await runProgram(['bash', '-c', script, file, ...words], { cwd: dir });
  return [...new Set(stdout.split('\n').filter(Boolean))].sort();
}

test('the desktop file is valid, without even a hint', async () => {
  equal(await shell(SHARE, 'desktop-file-validate "$1"', `applications/${ID}.desktop`), '');
});

test('the metainfo is valid, and its newest release is this one', async () => {
  const path = `metainfo/${ID}.metainfo.xml`;
  const validate = ['appstreamcli', 'validate', '--no-net', path];
  const { status, stdout } = await runProgram(validate, { cwd: SHARE });
  equal(status, 0, stdout);
  const release = /<release version="(.*?)"/.exec(readText(SHARE, path))[1];
  equal(await shell('/', '"$1" --version', LAUNCHER), `file-tree ${release}\n`);
});

test('the icons render at their nominal sizes, in colour and in one ink', async () => {
  const measure = async (path) => {
    const script = 'rsvg-convert "$1" | convert - -alpha off -format "%w %h %[fx:maxima.g]" info:';
    return (await shell(`${SHARE}/icons/hicolor`, script, path)).split(' ').map(Number);
  };
  equal(await measure(`scalable/apps/${ID}.svg`), [128, 128, 1]);
  const [width, height, lightest] = await measure(`symbolic/apps/${ID}-symbolic.svg`);
  equal([width, height], [16, 16]);
  ok(lightest > 0 && lightest < 0.5, `the ink is ${lightest}`);
});

test('the manual formats without warnings, and has every option of --help', async () => {
  const { stdout, stderr } = await runProgram(['man', '--warnings', '-l', MANUAL], { cwd: SHARE });
  equal(stderr, '');
  matches(stdout, /EXIT STATUS/);
  const described = optionsIn(readText(SHARE, MANUAL).replaceAll('\\-', '-'));
  equal(
    (await offeredOptions()).filter((option) => !described.includes(option)),
    [],
  );
});

test('bash completes every option of --help', async ({ dir }) => {
  const completed = await complete(dir, '--');
  equal(
    (await offeredOptions()).filter((option) => !completed.includes(option)),
    [],
  );
  equal(await complete(dir, '--ne'), ['--new-window']);
});

test('bash completes paths, but not for a filter', async ({ dir }) => {
  makeFiles(dir, ['notes/', 'no way.txt', 'other', '-dash']);
  for (const before of [[], ['--select'], ['--new-window']])
    equal(await complete(dir, ...before, 'no'), ['no way.txt', 'notes']);
  equal(await complete(dir, '--filter', 'no'), []);
  equal(await complete(dir, '--', '-'), ['-dash']);
});

test('fish completes every option of --help, and paths', async ({ dir }) => {
  makeFiles(dir, ['notes']);
  const script = 'source $argv[1]; complete -C "file-tree --"; complete -C "file-tree --select no"';
  const file = `${SHARE}/fish/vendor_completions.d/file-tree.fish`;
  const { stdout } = await runProgram(['fish', '--no-config', '-c', script, file], { cwd: dir });
  equal(optionsIn(stdout), await offeredOptions());
  matches(stdout, /^notes$/m);
});

test('zsh completes every option of --help', async ({ dir }) => {
  // Its completion runs only in a terminal.
  const script = `zmodload zsh/zpty; zpty z zsh -f
    zpty -w z "fpath=($1 \\$fpath); autoload compinit; compinit -uD; LISTMAX=999; unsetopt listambiguous"
    zpty -w -n z $'file-tree --\\t'; zpty -r z listed '*print the version*'; zpty -d z; print -r $listed`;
  const command = ['timeout', '60', 'zsh', '-fc', script, 'zsh', `${SHARE}/zsh/site-functions`];
  const { stdout } = await runProgram(command, { cwd: dir, env: { TERM: 'xterm' } });
  equal(optionsIn(stdout), await offeredOptions());
});

test('it is offered for folders, and the desktop keeps its default', async ({ dir }) => {
  makeFiles(dir, {
    'applications/files.desktop':
      '[Desktop Entry]\nType=Application\nName=Files\nExec=true %U\nMimeType=inode/directory;\n',
    'applications/mimeapps.list': '[Default Applications]\ninode/directory=files.desktop\n',
  });
  const env = { XDG_DATA_DIRS: `${SHARE}:${dir}` };
  const { stdout } = await runProgram(['gio', 'mime', 'inode/directory'], { env });
  matches(stdout, /^Default application .*: files\.desktop$/m);
  matches(stdout, /^\s+com\.example\.FileTree\.desktop$/m);
});

test('a copy of the prefix runs through a link, with no variables set', async ({ dir }) => {
  await shell(dir, 'cp -r "$1" "a prefix"; ln -s "a prefix/bin/file-tree" link', PREFIX);
  matches(await shell(dir, 'env -i ./link --help'), /--new-window/);
  ok(GLib.file_test(`${dir}/a prefix/share/licenses/${ID}/LICENSE`, GLib.FileTest.IS_REGULAR));
});
