// needs: display
import { launch, LAUNCHER, PREFIX } from '../support/app.js';
import { makeFiles, readText, runProgram } from '../support/disk.js';
import { eventually, matches, ok, test } from '../support/harness.js';
import { inLocale } from './locales.js';

const LANGUAGES = [
  ['de', 'de_DE', /2 Dateien/],
  ['ar', 'ar_EG', /ملفان/],
];

for (const [language, locale, twoFiles] of LANGUAGES) {
  test(`${language}: the window is translated`, async (context) => {
    makeFiles(context.dir, ['a', 'b']);
    const app = await launch(context, ['.'], { env: await inLocale(locale) });
    await app.sees(twoFiles);
    await eventually(async () => ok(!(await app.texts()).includes('Main Menu'), 'still English'));
    await app.screenshot(language);
  });

  test(`${language}: so are --help, the menu entry and the metainfo`, async () => {
    const { stdout } = await runProgram([LAUNCHER, '--help'], { env: await inLocale(locale) });
    ok(stdout.includes('--new-window') && !stdout.includes('Open a new window'), stdout);
    const installed = (path) => readText(`${PREFIX}/share`, path);
    const entry = installed('applications/com.example.FileTree.desktop');
    matches(entry, new RegExp(`^Comment\\[${language}\\]=`, 'm'));
    const metainfo = installed('metainfo/com.example.FileTree.metainfo.xml');
    matches(metainfo, new RegExp(`<summary xml:lang="${language}">`));
  });
}

test('ar: Properties opens without complaint', async (context) => {
  makeFiles(context.dir, ['a.md']);
  const app = await launch(context, ['.'], { env: await inLocale('ar_EG') });
  await app.selects('a.md');
  await app.press('alt+Return');
  await app.sees('آخر وصول');
  await app.screenshot('ar-properties');
  await app.press('Escape');
  await app.selects('a.md');
});
