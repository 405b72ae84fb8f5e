// Finds the messages in TypeScript with its own parser. xgettext reads it as JavaScript, and
// loses its place at type arguments and regular expressions without saying so.
import ts from 'typescript';

/** How many of each function's first arguments are messages. */
const LITERALS = new Map([
  ['_', 1],
  ['C_', 2],
  ['ngettext', 2],
  ['formatCount', 2],
]);

/** The note for translators above a call, or above the statement or property that holds it. */
function noteFor(call, text) {
  for (let node = call; !ts.isSourceFile(node); node = node.parent) {
    // To TypeScript, a comment on the line of a `?` or `:` trails that sign.
    const comments = [ts.getTrailingCommentRanges, ts.getLeadingCommentRanges]
      .flatMap((rangesIn) => rangesIn(text, node.getFullStart()) ?? [])
      .map(({ pos, end }) => text.slice(pos, end).replace(/^\s*(\/\/|\/?\*+(?!\/))|\*\/$/gm, ''))
      .join(' ');
    const note = /Translators:.*/s.exec(comments)?.[0];
    if (note) return note.replace(/\s+/g, ' ').trim();
    if (ts.isStatement(node)) break;
  }
  return null;
}

/** A source file cut down to its calls and their notes, in a form that xgettext cannot misread. */
export function callsIn(path, text) {
  const source = ts.createSourceFile(path, text, ts.ScriptTarget.Latest, true);
  const lines = [];
  function visit(node) {
    const name = ts.isCallExpression(node) && node.expression.getText();
    if (LITERALS.has(name)) {
      const messages = node.arguments.slice(0, LITERALS.get(name));
      if (!messages.every(ts.isStringLiteralLike)) {
        const { line } = source.getLineAndCharacterOfPosition(node.getStart());
        throw new Error(`${path}:${line + 1}: a message must be a plain string`);
      }
      const note = noteFor(node, text);
      // xgettext drops the whole of a line that holds one of its own flags.
      if (note) lines.push(`// ${note.replace(' xgettext:', '\n// xgettext:')}`);
      lines.push(`${name}(${messages.map((each) => JSON.stringify(each.text))});`);
    }
    ts.forEachChild(node, visit);
  }
  visit(source);
  return `${lines.join('\n')}\n`;
}
