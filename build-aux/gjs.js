// How code is bundled for GJS. Its engine compiles a function only when it is first called, but
// gives that up for the rest of a file at the first class field, static block or import. So a
// bundle has none of the first two, and its imports at the end.
import { readFileSync } from 'node:fs';

import ts from 'typescript';

import { ROOT } from './project.js';

/** `#name` becomes the ordinary member `name$Class`, which a constructor can assign. */
function withoutPrivateNames(path) {
  const text = readFileSync(path, 'utf8');
  let [result, done] = ['', 0];
  const source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest);
  const visit = (node, owner) => {
    if (ts.isPrivateIdentifier(node)) {
      result += `${text.slice(done, node.getStart(source))}${node.text.slice(1)}$${owner}`;
      done = node.end;
    }
    ts.forEachChild(node, (child) => visit(child, ts.isClassLike(node) ? node.name.text : owner));
  };
  visit(source);
  return result + text.slice(done);
}

const sources = new Map();

/** For esbuild. Fields become assignments through tsconfig.json's `useDefineForClassFields`. */
export const GJS_OPTIONS = {
  bundle: true,
  format: 'esm',
  // GJS 1.74, the oldest that we support.
  target: 'firefox102',
  external: ['gi://*', 'cairo', 'gettext', 'system'],
  absWorkingDir: ROOT,
  logLevel: 'warning',
  supported: { 'class-static-blocks': false, 'class-static-field': false },
  plugins: [
    {
      name: 'ordinary-members',
      setup: (build) =>
        build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
          if (!sources.has(path)) sources.set(path, withoutPrivateNames(path));
          return { contents: sources.get(path), loader: 'ts' };
        }),
    },
  ],
};

/** Imports run first wherever they stand. esbuild writes each on a line of its own. */
export function withImportsLast(bundle) {
  const imports = /^import .*";\n/gm;
  return bundle.replace(imports, '') + bundle.match(imports).join('');
}
