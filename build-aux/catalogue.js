// Reads gettext catalogues, and finds what is wrong with a translation.

/** The messages of a catalogue, by context and text. The header's key is empty. */
export function parseCatalogue(text) {
  const messages = new Map();
  for (const block of text.split(/\n{2,}/)) {
    const joined = block.replace(/"\n"/g, '');
    const fields = [...joined.matchAll(/^(msg\S+) "(.*)"$/gm)];
    const all = (name) => fields.filter((field) => name.test(field[1])).map((field) => field[2]);
    const [[id], [plural], [context]] = [/^msgid$/, /^msgid_plural$/, /^msgctxt$/].map(all);
    if (id === undefined) continue;
    messages.set(context ? `${context}: ${id}` : id, {
      id,
      plural,
      translations: all(/^msgstr/),
      fuzzy: /^#,.*\bfuzzy\b/m.test(block),
    });
  }
  return messages;
}

/** The values that `format` in src/platform/i18n.ts would put into a text, as `1s`, `2d`. */
function placeholdersIn(text) {
  let next = 1;
  const found = [...text.replaceAll('%%', '').matchAll(/%(?:(\d)\$)?([sd])/g)];
  return found.map(([, position, kind]) => `${position ?? next++}${kind}`);
}

function faultIn({ id, plural, translations, fuzzy }) {
  if (fuzzy) return 'marked fuzzy';
  if (translations.includes('')) return 'not translated';
  const wanted = placeholdersIn(plural ?? id);
  // Date formats have percent signs of another kind.
  if (wanted.length === 0) return null;
  // A form for one or two may spell the number out. msgfmt knows which forms those are.
  const needed = wanted.filter((each) => !plural || each.endsWith('s'));
  const fits = (used) =>
    used.every((each) => wanted.includes(each)) && needed.every((each) => used.includes(each));
  return translations.map(placeholdersIn).every(fits) ? null : 'placeholders differ';
}

/** One line for each message of `template` that `catalogue` lacks or gets wrong. */
export function faultsOf(catalogue, template) {
  return [...template].flatMap(([key, { plural }]) => {
    const message = catalogue.get(key);
    const fault = message && message.plural === plural ? faultIn(message) : 'missing';
    return key && fault ? `${fault}: ${key}` : [];
  });
}
