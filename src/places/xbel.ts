/**
 * The text of `recently-used.xbel`. Each change leaves all other entries as they are, byte for byte.
 * `Gtk.RecentManager` would read and write on the main thread, and GJS 1.74 has no `BookmarkFile`.
 */
import GLib from 'gi://GLib';

import { Explanation } from '../platform/errors.js';
import Gio from '../platform/gio.js';
import { _ } from '../platform/i18n.js';
import { APP_ID } from '../platform/installation.js';
import { Pacer } from '../platform/schedule.js';

const EMPTY = `<?xml version="1.0" encoding="UTF-8"?>
<xbel version="1.0"
      xmlns:bookmark="http://www.freedesktop.org/standards/desktop-bookmarks"
      xmlns:mime="http://www.freedesktop.org/standards/shared-mime-info"
>
</xbel>`;

/** What follows a tag's name, up to its end. A value may hold `>`. */
const ATTRIBUTES = String.raw`(?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*\s*`;
/** A comment, the start of an entry, or the end of the list. */
const LANDMARK = new RegExp(`<!--|<bookmark${ATTRIBUTES}(/?)>|</xbel\\s*>`, 'g');
const APPLICATION = new RegExp(`<bookmark:application${ATTRIBUTES}/?>`, 'g');
const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

const escaped = (text: string) => GLib.markup_escape_text(text, -1);

function unescaped(text: string): string {
  return text.replace(
    /&(?:(amp|lt|gt|quot|apos)|#(\d{1,5}|x[0-9a-fA-F]{1,4}));/g,
    (_all, name, code) =>
      name ? ENTITIES[name as string] : String.fromCharCode(Number(`0${code as string}`)),
  );
}

const patternFor = (name: string) => new RegExp(`\\s${name}\\s*=\\s*(?:"([^"]*)"|'([^']*)')`);

function attributeOf(tag: string, name: string): string {
  const found = patternFor(name).exec(tag);
  return unescaped(found?.at(1) ?? found?.at(2) ?? '');
}

function withAttribute(tag: string, name: string, value: string): string {
  const attribute = ` ${name}="${escaped(value)}"`;
  const pattern = patternFor(name);
  return tag.replace(pattern.test(tag) ? pattern : /(?=\/?>$)/, () => attribute);
}

/** One file of the list. */
export class XbelEntry {
  /** As GIO spells it, since apps differ in what they escape. */
  uri: string;
  /** In milliseconds since 1970. */
  used: number;
  isDropped = false;

  constructor(
    /** The text since the entry before. */
    private readonly lead: string,
    private tag: string,
    private rest: string,
  ) {
    const href = attributeOf(tag, 'href');
    this.uri = href.startsWith('file:') ? Gio.File.new_for_uri(href).get_uri() : href;
    const dates = ['added', 'modified', 'visited'].map((name) => attributeOf(tag, name));
    this.used = Math.max(...dates.map((date) => Date.parse(date) || 0));
  }

  get text(): string {
    return this.isDropped ? this.lead.trimEnd() : this.lead + this.tag + this.rest;
  }

  /** It is meant only for the app that added it. */
  get isPrivate(): boolean {
    return /<bookmark:private\b/.test(this.rest);
  }

  /** No other app has used it. */
  get isOursAlone(): boolean {
    const applications = this.rest.includes(APP_ID) ? this.#applications : [];
    return applications.length === 1 && isOurs(applications[0]);
  }

  get #applications(): string[] {
    return this.rest.match(APPLICATION) ?? [];
  }

  moveTo(uri: string): void {
    this.uri = uri;
    this.tag = withAttribute(this.tag, 'href', uri);
  }

  countUse(date: string): void {
    this.used = Date.parse(date);
    for (const name of ['modified', 'visited']) this.tag = withAttribute(this.tag, name, date);
    const former = this.#applications.find(isOurs);
    const count = (Number(attributeOf(former ?? '', 'count')) || 0) + 1;
    const exec = escaped("'file-tree %u'");
    const ours = `<bookmark:application name="${APP_ID}" exec="${exec}" modified="${date}" count="${count}"/>`;
    const end = '</bookmark:applications>';
    if (former?.endsWith('/>')) this.rest = this.rest.replace(former, ours);
    else if (!former) this.rest = this.rest.replace(end, `  ${ours}\n        ${end}`);
  }
}

const isOurs = (application: string) => attributeOf(application, 'name') === APP_ID;

export class Xbel {
  private constructor(
    readonly entries: XbelEntry[],
    private readonly head: string,
    private readonly tail: string,
  ) {}

  /** Throws if the list has no proper end, so that a damaged file is never written back. */
  static async parse(stored: string): Promise<Xbel> {
    const text = (stored.trim() ? stored : EMPTY).replace(
      new RegExp(`(<xbel${ATTRIBUTES})/>`),
      '$1></xbel>',
    );
    const opening = new RegExp(`<xbel${ATTRIBUTES}>`).exec(text);
    const entries: XbelEntry[] = [];
    const landmarks = new RegExp(LANDMARK);
    const pacer = new Pacer();
    const headEnd = opening ? opening.index + opening[0].length : text.length;
    let done = (landmarks.lastIndex = headEnd);
    for (let found; (found = landmarks.exec(text));) {
      const [tag, slash] = found;
      if (tag.startsWith('</')) return new Xbel(entries, text.slice(0, headEnd), text.slice(done));
      const closing = tag === '<!--' ? '-->' : slash ? '' : '</bookmark>';
      const start = landmarks.lastIndex;
      const at = text.indexOf(closing, start);
      if (at < 0) break;
      const end = (landmarks.lastIndex = at + closing.length);
      if (tag === '<!--') continue;
      entries.push(new XbelEntry(text.slice(done, found.index), tag, text.slice(start, end)));
      done = end;
      if (pacer.due) await pacer.rest();
    }
    throw new Explanation(_('The file “recently-used.xbel” is damaged.'));
  }

  get text(): string {
    return this.head + this.entries.map(({ text }) => text).join('') + this.tail;
  }

  add(uri: string, contentType: string): void {
    const date = new Date().toISOString();
    let entry = this.entries.find((each) => each.uri === uri);
    if (!entry) {
      const rest = `
    <info>
      <metadata owner="http://freedesktop.org">
        <mime:mime-type type="${escaped(contentType)}"/>
        <bookmark:applications>
        </bookmark:applications>
      </metadata>
    </info>
  </bookmark>`;
      entry = new XbelEntry('\n  ', `<bookmark href="${escaped(uri)}" added="${date}">`, rest);
      this.entries.push(entry);
    }
    entry.countUse(date);
  }

  /** An entry gives way to one that moves to its address, since GLib refuses a list that has two. */
  relocate(placeOf: (uri: string) => string): void {
    const moved = new Map<string, XbelEntry>();
    for (const entry of this.entries) {
      const uri = placeOf(entry.uri);
      if (uri === entry.uri) continue;
      entry.moveTo(uri);
      moved.set(uri, entry);
    }
    for (const entry of this.entries) entry.isDropped = (moved.get(entry.uri) ?? entry) !== entry;
  }
}
