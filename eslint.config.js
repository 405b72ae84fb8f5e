import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

const CAPABILITIES = ['search', 'operations', 'git', 'sizes', 'places', 'preview', 'session'];
const WIDGETS = ['ui', 'app'];

/** Imports point one way: each layer names the folders that it must not reach. */
const layer = (folder, forbidden) => ({
  files: [`src/${folder}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(${forbidden.join('|')})/`,
            message: `src/${folder} may not import from there; see docs/architecture.md.`,
          },
        ],
      },
    ],
  },
});

const readonly = (...names) => Object.fromEntries(names.map((name) => [name, 'readonly']));

export default typescript.config(
  { ignores: ['_build*', 'dist', '.flatpak-builder'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  { files: ['src/**/*.ts'], extends: [typescript.configs.strict] },
  layer('platform', ['files', 'tree', ...CAPABILITIES, ...WIDGETS]),
  layer('files', ['tree', ...CAPABILITIES, ...WIDGETS]),
  layer('tree', [...CAPABILITIES, ...WIDGETS]),
  CAPABILITIES.map((name) =>
    layer(name, [...CAPABILITIES.filter((other) => other !== name), ...WIDGETS]),
  ),
  { files: ['*.js', 'build-aux/**', 'tests/**'], languageOptions: { globals: globals.node } },
  { files: ['tests/**'], languageOptions: { globals: readonly('print', 'printerr', 'imports') } },
);
