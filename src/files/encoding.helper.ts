/** A process that answers each line, `text` or `zip` and a sample in Base64, with an encoding's name. */
import GLib from 'gi://GLib';
import { chardet } from 'jschardet';

import { inputLines } from '../platform/helper-io.js';
import { DOS_PAGES, ICONV_NAMES, LEGACY, type NameEncoding } from './encoding.js';

const OTHER_NAMES: Record<string, string | undefined> = {
  'ISO-8859-2': 'iso8859-2',
  'ISO-8859-5': 'iso8859-5',
  'EUC-JP': 'euc_jis_2004',
  'BIG5-HKSCS': 'big5hkscs',
};
const nameOf = (encoding: NameEncoding) =>
  OTHER_NAMES[ICONV_NAMES[encoding]] ?? ICONV_NAMES[encoding].toLowerCase();

/** The code pages of Windows and of its DOS, and the languages that use them. The first serves all others. */
const PAGES: [text: NameEncoding, zip: NameEncoding, languages: string][] = [
  ['Windows-1252', 'IBM850', ''],
  ['Windows-1250', 'IBM852', 'bs cs hr hu pl ro sk sl sq'],
  ['Windows-1257', 'IBM775', 'et lt lv'],
  ['Windows-1254', 'IBM857', 'az tr'],
  ['Windows-1251', 'IBM866', 'be bg kk ru uk'],
  ['Windows-1253', 'IBM737', 'el'],
  ['Windows-1255', 'IBM862', 'he'],
  ['Shift-JIS', 'Shift-JIS', 'ja'],
  ['EUC-KR', 'EUC-KR', 'ko'],
];
const LATIN: NameEncoding[] = [
  'ISO-8859-2',
  ...PAGES.slice(0, 4).flatMap(([text, zip]) => [text, zip]),
];
/** In a short text the scores lie close together. The user's own code page wins such a race. */
const ADVANTAGE = 1.3;

const language = GLib.get_language_names()[0].slice(0, 2);
const own = PAGES.find(([, , languages]) => languages.split(' ').includes(language)) ?? PAGES[0];

function detect(sample: Uint8Array, isZip: boolean): NameEncoding {
  // The detector would take the one accent of a short French text for a Cyrillic letter.
  const high = sample.filter((byte) => byte >= 0x80).length;
  const inRuns = sample.filter((byte, at) => byte >= 0x80 && sample[at + 1] >= 0x80).length;
  const isLatin = inRuns * 5 < high;
  const known = Object.keys(isZip ? { ...DOS_PAGES, ...LEGACY } : LEGACY) as NameEncoding[];
  const encodings = known.filter((each) => !isLatin || LATIN.includes(each));
  const usual = (encodings.includes(own[0]) ? own : PAGES[0])[isZip ? 1 : 0];
  const includeEncodings = encodings.map(nameOf);
  const [best] = chardet
    .detectAll(sample, { includeEncodings, compatNames: false, ignoreThreshold: true })
    .map(({ encoding, confidence }) => ({
      encoding: encodings.find((each) => nameOf(each) === encoding),
      score: confidence * (encoding === nameOf(usual) ? ADVANTAGE : 1),
    }))
    .sort((a, b) => b.score - a.score);
  return best?.encoding ?? usual;
}

for (const line of inputLines()) {
  const [kind, sample] = line.split(' ');
  print(detect(Uint8Array.from(GLib.base64_decode(sample)), kind === 'zip'));
}
