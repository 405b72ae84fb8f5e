import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** How esbuild bundles for GJS 1.74, the oldest that we support. */
export const GJS_OPTIONS = {
  bundle: true,
  format: 'esm',
  target: 'firefox102',
  external: ['gi://*', 'cairo', 'gettext', 'system'],
  absWorkingDir: ROOT,
  logLevel: 'warning',
};
