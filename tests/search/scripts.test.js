// Letters and encodings beyond the Latin ones.
import Gio from '../../src/platform/gio.js';
import { idFromText } from '../../src/files/names.js';
import { loadPreview } from '../../src/preview/load.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { equal, test } from '../support/harness.js';
import { searcher } from '../support/search.js';

test('marks that make another letter are not folded away', async (context) => {
  const pairs = [
    ['かき', 'がき'],
    ['ハン', 'パン'],
    ['мои', 'мой'],
    ['कल', 'कुत'],
  ];
  const apart = ['がき', 'パン', 'мой'].map((name) => `${name.normalize('NFD')}2`);
  makeFiles(context.dir, [...pairs.flat(), ...apart, 'ёлка', 'שָׁלוֹם'].map(idFromText));
  const search = searcher(context);
  const found = async (text) => (await search(text)).paths.map((path) => path.normalize()).sort();
  for (const [plain, marked] of pairs.slice(0, 3))
    equal([await found(plain), await found(marked)], [[plain], [marked, `${marked}2`]]);
  equal(
    [await found('कु'), await found('ｶﾞｷ'), await found('ﾊﾟﾝ')],
    [['कुत'], [], ['パン', 'パン2']],
  );
  equal([await found('елка'), (await found('שלום')).length], [['ёлка'], 1]);
});

const RUSSIAN = 'Вчера мы ходили в лес. Там было тихо, и Яков нашёл большую поляну с ягодами.';
const JAPANESE = '今日は天気がよいので、午後3時にparkへ散歩に行きました。';

test('Russian and Japanese in rarer encodings are previewed and found', async (context) => {
  const { dir } = context;
  const texts = {
    'ISO-8859-5': RUSSIAN,
    IBM855: RUSSIAN,
    MacCyrillic: RUSSIAN,
    'ISO-2022-JP': JAPANESE,
  };
  for (const [encoding, text] of Object.entries(texts)) {
    await shell(dir, 'printf "first\\n%s\\n" "$2" | iconv -f UTF-8 -t "$1" > "$1"', encoding, text);
    const { content } = await loadPreview(fileIn(dir, encoding), new Gio.Cancellable());
    equal([content.encoding, content.text], [encoding, `first\n${text}`]);
  }
  const search = searcher(context);
  equal((await search('text:"большую поляну"')).sorted, ['IBM855', 'ISO-8859-5', 'MacCyrillic']);
  const { sorted, plan } = await search('text:3時にparkへ散歩');
  equal(
    [sorted, (await plan.contents.locate('ISO-2022-JP', new Gio.Cancellable())).line],
    [['ISO-2022-JP'], 2],
  );
});
