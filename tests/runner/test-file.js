// Bundles one test file, runs it under gjs on a desktop of its own, and reads its results.
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';

import { build } from 'esbuild';

import { GJS_OPTIONS } from '../../build-aux/gjs.js';
import { ROOT } from '../../build-aux/project.js';
import { hasComplaint, withoutFailedCloses } from '../support/complaints.js';
import { Desktop } from './desktop.js';

/** For a gjs that hangs. Each test has a limit of its own. */
const TIME_LIMIT =
  (process.env.SOAK_ACTIONS || process.env.FAULTS || process.env.SEQUENCES ? 240 : 15) * 60 * 1000;

/**
 * A file says what it needs in a line such as `// needs: display, mounts, portals`. Files in e2e get a
 * display anyway. With `mounts` it runs as root in a mount namespace of its own. With
 * `failed closes` it makes `close()` fail, and GLib's complaint about itself is let pass. With `time`
 * it starts early, and is no part of the quick tests.
 */
export function needsOf(path) {
  const line = /^\/\/ needs: (.*)/m.exec(readFileSync(path, 'utf8'))?.[1] ?? '';
  return {
    display: line.includes('display') || path.includes('/e2e/'),
    time: line.includes('time'),
    portals: line.includes('portals'),
    mounts: line.includes('mounts'),
    failedCloses: line.includes('failed closes'),
  };
}

function parse(output, status) {
  const results = [];
  let detail = '';
  for (const line of output.split('\n')) {
    const found = /^@@ (passed|failed|skipped) (.*)/.exec(line);
    if (!found) {
      detail += `${line}\n`;
      continue;
    }
    results.push({ name: found[2], outcome: hasComplaint(detail) ? 'failed' : found[1], detail });
    detail = '';
  }
  if (status !== 0 || hasComplaint(detail)) {
    results.push({ name: `ends cleanly (status ${status})`, outcome: 'failed', detail });
  }
  return results;
}

export async function runTestFile(path, { stage, prefix, shots, grep, firstOnPath }) {
  const needs = needsOf(path);
  const desktop = new Desktop(mkdtempSync(join(stage, 'f')), { privileged: needs.mounts });
  try {
    const script = join(desktop.folder, 'test.js');
    const harness = JSON.stringify(join(ROOT, 'tests/support/harness.js'));
    const contents = `import ${JSON.stringify(path)}; import { run } from ${harness}; run();`;
    await build({
      ...GJS_OPTIONS,
      stdin: { contents, resolveDir: ROOT },
      outfile: script,
    });

    // Our code looks for its helpers beside the bundle that it is in.
    const installed = join(prefix, 'share/file-tree');
    for (const name of existsSync(installed) ? readdirSync(installed) : [])
      if (name.endsWith('.helper.js'))
        symlinkSync(join(installed, name), join(desktop.folder, name));

    Object.assign(desktop.env, {
      GI_TYPELIB_PATH: installed,
      SOAK_ACTIONS: process.env.SOAK_ACTIONS ?? '',
      SOAK_KIND: process.env.SOAK_KIND ?? '',
      FAULTS: process.env.FAULTS ?? '',
      SEQUENCES: process.env.SEQUENCES ?? '',
      FAULT_SEED: process.env.FAULT_SEED ?? '',
      TEST_IN_TREE: process.env.FILE_TREE_HAS_PACKAGES ?? '',
      TEST_PREFIX: prefix,
      TEST_SHOTS: shots ?? '',
      TEST_GREP: grep ?? '',
      TEST_PATIENCE: process.env.TEST_PATIENCE ?? '30000',
    });
    if (firstOnPath)
      Object.assign(desktop.env, { PATH: `${firstOnPath}:${desktop.env.PATH}`, TEST_UUTILS: '1' });
    if (needs.display) await desktop.startDisplay();
    await desktop.startBus({ portals: needs.portals });

    const unshare = needs.mounts ? ['unshare', process.getuid() === 0 ? '-m' : '-Urm'] : [];
    const gjs = desktop.spawn([...unshare, 'sh', '-c', 'exec gjs -m "$0" >"$0.log" 2>&1', script], {
      timeout: TIME_LIMIT,
      killSignal: 'SIGKILL',
    });
    const [code, signal] = await once(gjs, 'exit');
    const output = readFileSync(`${script}.log`, 'utf8');
    return parse(needs.failedCloses ? withoutFailedCloses(output) : output, code ?? signal);
  } catch (error) {
    return [{ name: 'starts', outcome: 'failed', detail: error.message }];
  } finally {
    desktop.close();
  }
}
