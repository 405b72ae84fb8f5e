/** The Glob and Regex modes. They run in `grep`, where a runaway one can be stopped. */
import GLib from 'gi://GLib';

import type { Page } from '../index/page.js';
import type { DiskIndex } from '../index/disk-index.js';
import { IS_WIDE } from '../index/page.js';
import { encodeLossless } from '../platform/bytes.js';
import { messageOf } from '../platform/errors.js';
import type Gio from '../platform/gio.js';
import { _, format } from '../platform/i18n.js';
import { requireProgram } from '../platform/requirements.js';
import { runProgram } from '../platform/subprocess.js';
import { Fit, hasCapital } from './fuzzy.js';
import { BadQuery } from './query/parse.js';
import type { NameMatcher, OnMatch } from './scan.js';

const escapeRegex = (text: string) => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

export function globToRegex(glob: string): string {
  let braces = 0;
  const body = glob.replace(/^\//, '').replace(/\\.|\*\*+\/?|\[[!^]?.[^\]]*\]|./gsu, (part) => {
    if (part === '[') throw new BadQuery(_('A “[” is not closed'));
    if (part[0] === '[') return part.replace(/^\[!/, '[^');
    if (part.startsWith('**')) return part.endsWith('/') ? '(?:.*/)?' : '.*';
    if (part === '*' || part === '?') return part === '*' ? '[^/]*' : '[^/]';
    if (part === '{') return (braces++, '(?:');
    if (braces > 0 && part === ',') return '|';
    if (braces > 0 && part === '}') return (braces--, ')');
    return escapeRegex(part.length > 1 && part[0] === '\\' ? part.slice(1) : part);
  });
  if (braces > 0) throw new BadQuery(_('A “{” is not closed'));
  return `${glob.startsWith('/') ? '^' : '(?:^|/)'}${body}$`;
}

export class PatternMatcher implements NameMatcher {
  #source: string;
  #onPaths: boolean;
  #forHighlights: GLib.Regex;

  constructor(
    query: string,
    private readonly isGlob: boolean,
  ) {
    const text = query.normalize('NFC');
    const flags = hasCapital(isGlob ? text : text.replace(/\\[pP]\{.*?\}|\\./g, ''))
      ? '(?s)'
      : '(?si)';
    this.#source = flags + (isGlob ? globToRegex(text) : text);
    this.#onPaths = text.includes('/');
    try {
      // This one runs on the main loop, so it gets few steps.
      this.#forHighlights = GLib.Regex.new(
        `(*LIMIT_MATCH=2000)${this.#source}`,
        0,
        0,
      ) as GLib.Regex;
    } catch (error) {
      throw new BadQuery(
        format(_('Not a valid pattern: %s'), messageOf(error).replace(/^.*: /s, '')),
      );
    }
  }

  rangesIn(name: string): [number, number][] {
    const whole: [number, number][] = [[0, name.length]];
    const [matched, info] = this.isGlob || this.#onPaths ? [] : this.#forHighlights.match(name, 0);
    if (!matched || !info) return whole;
    const bytes = new TextEncoder().encode(name);
    const unitsIn = (length: number) => new TextDecoder().decode(bytes.subarray(0, length)).length;
    const [, start, end] = info.fetch_pos(0);
    return end > start ? [[unitsIn(start), unitsIn(end)]] : whole;
  }

  async scan(
    index: DiskIndex,
    page: Page,
    from: number,
    to: number,
    onMatch: OnMatch,
    cancellable: Gio.Cancellable,
  ): Promise<void> {
    await requireProgram('grep');
    const input = this.#subjects(index, page, from, to);
    const { status, output } = await runProgram(['grep', '-aznP', '-e', this.#source], {
      input,
      cancellable,
      env: { LC_ALL: 'C.UTF-8' },
    });
    if (status > 1 || status < 0) throw new BadQuery(_('This pattern takes too much work'));
    for (let start = 0; start < output.length; start = output.indexOf('\0', start) + 1) {
      const at = from + Number(output.slice(start, output.indexOf(':', start))) - 1;
      onMatch(at, Fit.Inside);
    }
  }

  /** One record for each entry, all valid UTF-8 in one normal form. */
  #subjects(index: DiskIndex, page: Page, from: number, to: number): Uint8Array {
    const bytes = page.text.subarray(page.starts[from], page.starts[to]);
    if (!this.#onPaths && !page.flags.subarray(from, to).some((flags) => flags & IS_WIDE))
      return bytes;
    let names = new TextDecoder('utf-8', { ignoreBOM: true }).decode(bytes);
    if (this.#onPaths) {
      let at = from;
      names = names.replace(/[^\0]+/g, (name) => index.folderPath(page.parents[at++]) + name);
    }
    return encodeLossless(names.replace(/[\udc80-\udcff]/gu, '\ufffd').normalize('NFC'));
  }
}
