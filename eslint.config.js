import js from '@eslint/js';
import globals from 'globals';
import typescript from 'typescript-eslint';

import { noImportCycles } from './build-aux/no-import-cycles.js';

const CAPABILITIES = [
  'search',
  'compare',
  'diff',
  'programs',
  'operations',
  'git',
  'sizes',
  'places',
  'preview',
  'session',
];
const WIDGETS = ['ui', 'app'];

/** The folders of `src/ui`, from the bottom up. Those of one rank know nothing of each other. */
const UI_RANKS = [
  ['commands'],
  ['view'],
  ['pane'],
  ['workspace'],
  ['status'],
  ['dialogs'],
  ['results'],
  ['operations'],
  ['browse', 'find', 'git', 'help', 'location', 'naming', 'preferences'],
  ['places', 'preview', 'programs', 'sizes', 'split', 'tidy'],
  ['copies', 'diff', 'mirror'],
  // The views. Only the window may name one.
  ['tree', 'grid'],
  ['window'],
];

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

/** A folder of `src/ui` may import from those below it. One that has no rank may import from none. */
const uiLayer = (files, toUi, allowed) => ({
  files: [`src/ui/${files}.ts`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^${toUi}(?!(\\.\\.${allowed.map((name) => `|${name}`).join('')})/).+/|/app/`,
            message: 'That folder is not below this one; see UI_RANKS in eslint.config.js.',
          },
        ],
      },
    ],
  },
});

const PRIVATE_TO_FOLDER_MODEL = {
  regex: '/folder/(?!folder-model)',
  message: 'Tables and slots stay behind FolderModel.',
};

const LIST_WITHOUT_SPREAD = 'ArrayExpression:not(:has(> SpreadElement))';

const readonly = (...names) => Object.fromEntries(names.map((name) => [name, 'readonly']));

export default typescript.config(
  { ignores: ['_build*', 'dist', '.flatpak-builder'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'prefer-const': 'error' } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.strict],
    plugins: { local: { rules: { 'no-import-cycles': noImportCycles } } },
    rules: {
      'local/no-import-cycles': 'error',
      'no-restricted-properties': [
        'error',
        ...['get_modifier_state', 'get_current_event_state', 'get_consumed_modifiers'].map(
          (property) => ({ property, message: 'It can throw; see src/platform/modifiers.ts.' }),
        ),
      ],
      'no-restricted-syntax': [
        'error',
        {
          selector: `VariableDeclarator[id.type="ArrayPattern"] > ${LIST_WITHOUT_SPREAD}.init`,
          message: 'Declare one name to a line.',
        },
        {
          selector: `AssignmentExpression[left.type="ArrayPattern"] > ArrayExpression.right > :not(Identifier, MemberExpression)`,
          message: 'Assign one name to a line. This form is for swaps.',
        },
        {
          selector: 'ObjectExpression > SpreadElement > ObjectExpression',
          message: 'Write the properties out.',
        },
      ],
      '@typescript-eslint/no-restricted-imports': [
        'error',
        { patterns: [PRIVATE_TO_FOLDER_MODEL] },
      ],
    },
  },
  layer('platform', ['files', 'index', 'tree', ...CAPABILITIES, ...WIDGETS]),
  layer('files', ['index', 'tree', ...CAPABILITIES, ...WIDGETS]),
  layer('index', ['tree', ...CAPABILITIES, ...WIDGETS]),
  layer('tree', ['index', ...CAPABILITIES, ...WIDGETS]),
  CAPABILITIES.map((name) =>
    layer(name, [...CAPABILITIES.filter((other) => other !== name), ...WIDGETS]),
  ),
  uiLayer('*', '\\./', []),
  uiLayer('*/*', '\\.\\./', []),
  UI_RANKS.flatMap((folders, rank) =>
    folders.map((name) => uiLayer(`${name}/*`, '\\.\\./', UI_RANKS.slice(0, rank).flat())),
  ),
  { files: ['*.js', 'build-aux/**', 'tests/**'], languageOptions: { globals: globals.node } },
  { files: ['tests/**'], languageOptions: { globals: readonly('print', 'printerr', 'imports') } },
);
