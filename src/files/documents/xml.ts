/** XML as a flat run of tags and texts. It expands no entities of a document's own, and checks nothing. */
import { decodeHTML } from 'entities/decode';

export type XmlEvent =
  { type: 'open' | 'close'; name: string; attributes: string } | { type: 'text'; text: string };

const TOKEN =
  /<(\/?)([\w:.-]+)([^<>"']*(?:(?:"[^"<]*"|'[^'<]*')[^<>"']*)*)>|<!\[CDATA\[([^]*?)\]\]>|<!--[^]*?-->|<[^<>]*>|([^<]+)/g;

const unescaped = (text: string) => (text.includes('&') ? decodeHTML(text) : text);

/** An element that closes itself gives both events. */
export function* eventsOf(xml: string): Generator<XmlEvent> {
  for (const token of xml.matchAll(TOKEN)) {
    const [, slash, name, attributes = '', literal, text] = token as (string | undefined)[];
    if (name && !slash) yield { type: 'open', name, attributes };
    if (name && (slash || attributes.endsWith('/'))) yield { type: 'close', name, attributes };
    if (literal ?? text) yield { type: 'text', text: literal ?? unescaped(text ?? '') };
  }
}

export const withoutPrefix = (name: string) => name.slice(name.indexOf(':') + 1);

const patterns = new Map<string, RegExp>();

/** Whatever its prefix. */
export function attributeIn(attributes: string, name: string): string | undefined {
  const pattern = patterns.get(name) ?? new RegExp(`[\\s:]${name}\\s*=\\s*(["'])([^]*?)\\1`);
  patterns.set(name, pattern);
  const value = pattern.exec(attributes)?.[2];
  return value && unescaped(value);
}

/** The attributes of each element of that name, whatever its prefix. */
export function* elementsNamed(xml: string, name: string): Generator<string> {
  for (const event of eventsOf(xml))
    if (event.type === 'open' && withoutPrefix(event.name) === name) yield event.attributes;
}
