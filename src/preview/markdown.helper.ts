/** A process that reads Markdown, as a JSON string, and answers with its `Run`s. */
import MarkdownIt from 'markdown-it';

import { inputLines, writeJson } from '../platform/helper-io.js';
import type { Run, Style } from './markdown.js';

type Token = ReturnType<InstanceType<typeof MarkdownIt>['parse']>[number];

const STYLES: Record<string, Style | undefined> = {
  h1: 'title',
  h2: 'heading',
  h3: 'subheading',
  h4: 'strong',
  h5: 'strong',
  h6: 'strong',
  strong: 'strong',
  th: 'strong',
  em: 'emphasis',
  s: 'struck',
  a: 'link',
  blockquote: 'quote',
};

const runs: Run[] = [];
const open: (Style | undefined)[] = [];
/** For each list that is open, its next number, or null if it has bullets. */
const lists: (number | null)[] = [];
let isAfterCell = false;

function write(text: string, ...more: Style[]): void {
  const styles = [...open, ...more].filter((style): style is Style => !!style);
  if (text) runs.push({ text, styles, depth: lists.length + styles.filter(isQuote).length });
}

const isQuote = (style: Style) => style === 'quote';
const withoutTags = (html: string) => html.replace(/<!--.*?-->|<[^<>]*>/gs, '');

function endLine(): void {
  if (runs.length > 0 && !runs[runs.length - 1].text.endsWith('\n')) write('\n');
}

function add(token: Token): void {
  const { type, tag, nesting, content } = token;
  if (nesting > 0) open.push(STYLES[tag]);
  if (nesting < 0 && token.block && !/^t[dh]$/.test(tag)) endLine();
  if (nesting < 0) open.pop();
  if (tag === 'ul' || tag === 'ol') {
    if (nesting < 0) lists.pop();
    else lists.push(tag === 'ol' ? Number(token.attrGet('start') ?? 1) : null);
  }

  const last = lists.length - 1;
  if (type === 'list_item_open') write(lists[last] === null ? '• ' : `${lists[last]++}. `);
  else if (/^t[dh]_open$/.test(type) && isAfterCell) write('  │  ', 'quiet');
  else if (type === 'inline') token.children?.forEach(add);
  else if (type === 'text') write(content);
  else if (type === 'code_inline') write(content, 'code');
  else if (type === 'fence' || type === 'code_block') write(content, 'code', 'block');
  else if (type === 'softbreak') write(' ');
  else if (type === 'hardbreak') write('\u2028');
  else if (type === 'hr') write('⸻\n', 'quiet');
  else if (type === 'image') write(`[${content}]`, 'quiet');
  else if (type === 'html_block') write(withoutTags(content).replace(/\s+/g, ' ').trim());
  if (type === 'html_block' || type === 'fence') endLine();
  isAfterCell = /^t[dh]_close$/.test(type);
}

for (const line of inputLines()) {
  // Settings at the top, between two rules, are not part of the text.
  const text = (JSON.parse(line) as string).replace(/^---\n\w[^\n]*:.*?\n---\n/s, '');
  new MarkdownIt({ html: true }).parse(text, {}).forEach(add);
  writeJson(runs);
}
