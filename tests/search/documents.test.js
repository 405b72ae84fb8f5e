// needs: time
import Gio from '../../src/platform/gio.js';
import { searchDocuments } from '../../src/search/documents.js';
import { TextPattern } from '../../src/search/text-pattern.js';
import { SAMPLES } from '../samples/index.js';
import { fileIn, makeFiles, shell } from '../support/disk.js';
import { makeZip, pdfOf } from '../support/documents.js';
import { equal, test } from '../support/harness.js';
import { searcher } from '../support/search.js';

const WITH_DOCUMENTS = { readsDocuments: true };

test('the text of documents is found where it is asked for', async (context) => {
  const { dir } = context;
  makeFiles(dir, {
    'a.pdf': pdfOf(['Nothing', 'The café\nre-\nport is late']),
    plain: 'cafe report',
  });
  await makeZip(dir, 'b.odt', {
    'content.xml':
      '<office:text><text:p>Café<text:s/>re<text:span>port</text:span></text:p></office:text>',
  });
  await makeZip(dir, 'c.docx', {
    'word/document.xml':
      '<w:p><w:t>R&amp;D caf&#xe9; </w:t><w:delText>struck </w:delText><w:t>report</w:t></w:p><w:p><w:t>Next</w:t></w:p>',
  });
  await makeZip(dir, 'd.xlsx', {
    'xl/workbook.xml': '<sheets><sheet name="A" r:id="r1"/></sheets>',
    'xl/_rels/workbook.xml.rels': '<Relationship Id="r1" Target="/xl/worksheets/sheet1.xml"/>',
    'xl/sharedStrings.xml': `<sst>${'<si/>'.repeat(777)}<si><t>cafe report</t></si></sst>`,
    'xl/worksheets/sheet1.xml':
      '<row><c r="A1" t="s"><v>777</v></c><c r="B1"><v>4711</v></c></row>',
  });
  await makeZip(dir, 'e.pptx', { 'ppt/slides/slide2.xml': '<a:p><a:t>Cafe report</a:t></a:p>' });
  await shell(
    dir,
    `(head -c 512 /dev/zero; printf 'the café report\\r' | iconv -t UTF-16LE) > f.doc`,
  );
  const search = searcher(context);
  equal((await search('text:"cafe report"')).sorted, ['plain']);
  const { sorted, plan } = await search('text:"cafe report"', WITH_DOCUMENTS);
  equal(sorted, ['a.pdf', 'b.odt', 'c.docx', 'd.xlsx', 'e.pptx', 'f.doc', 'plain']);
  const [pdf, docx] = await Promise.all(
    ['a.pdf', 'c.docx'].map((path) => plan.contents.locate(path)),
  );
  equal([pdf.page, pdf.excerpt, docx.excerpt], [2, 'The café report is late', 'R&D café report']);
  for (const [text, ...expected] of [['4711', 'd.xlsx'], ['777'], ['struck'], ['office']])
    equal((await search(`text:${text}`, WITH_DOCUMENTS)).sorted, expected, text);
});

test('documents that are damaged or too large are counted, and the others are read', async (context) => {
  const { dir } = context;
  const pdf = pdfOf(['needle']);
  makeFiles(dir, {
    'cut.pdf': pdf.subarray(0, 60),
    'fake.docx': 'PK needle',
    'good.pdf': pdf,
    'empty.odt': '',
  });
  await shell(dir, 'truncate -s 140M content.xml; zip -qm1 huge.odt content.xml');
  const { sorted, plan } = await searcher(context)('text:needle', WITH_DOCUMENTS);
  equal([sorted, plan.contents.problems], [['good.pdf'], { unreadable: 3, lacksPoppler: false }]);
});

test('a document that never ends is given up, and the next is read', async ({ dir }) => {
  makeFiles(dir, { 'good.pdf': pdfOf(['needle']) });
  await shell(dir, 'mkfifo stalls.pdf');
  const uris = ['stalls.pdf', 'good.pdf'].map((name) => fileIn(dir, name).get_uri());
  const problems = { unreadable: 0 };
  const found = await searchDocuments(
    uris,
    new TextPattern('needle'),
    problems,
    new Gio.Cancellable(),
    5000,
  );
  equal([found.map((place) => place?.page ?? null), problems.unreadable], [[null, 1], 1]);
});

test('what LibreOffice wrote is found as it reads', async (context) => {
  makeFiles(context.dir, SAMPLES);
  const search = searcher(context);
  const letters = (endings) => endings.split(' ').map((ending) => `letter.${ending}`);
  const all = letters('docx epub odt pdf rtf');
  const expectations = {
    'cafe opens at nine sharp': all,
    'e-mail': all,
    'Привет, мир': all,
    'Except on Sundays': all,
    'Boxed words': all,
    // Neither a note nor a box breaks the sentence around it.
    'sharp every day': letters('docx odt rtf'),
    'Check the hours': letters('docx odt rtf'),
    'inter-national and well-known': letters('pdf'),
    'an international': letters('pdf'),
    'שלום עולם, שנת 2024 טובה מאוד': ['hebrew.pdf', ...all],
    'עם File Tree בכל יום.': ['hebrew.pdf'],
    'says בוקר טוב in': all,
    'السلام عليكم يا': all,
    'עולם שלום': [],
    'Tea & cake 12.5 2024-03-01': ['accounts.xlsx'],
    'Keep the receipt': ['accounts.ods', 'accounts.xlsx'],
    'Times New Roman': [],
  };
  for (const [text, expected] of Object.entries(expectations)) {
    const { sorted, plan } = await search(text, { ...WITH_DOCUMENTS, mode: 'contents' });
    equal(
      [sorted.filter((name) => !/mp4|mov/.test(name)), plan.contents.problems.unreadable],
      [expected, 0],
      text,
    );
  }
});

test('diagrams, and RTF in the code page of its font', async (context) => {
  const { dir } = context;
  await makeZip(dir, 'a.pptx', {
    'ppt/diagrams/data1.xml': '<dgm:t><a:p><a:r><a:t>Привет мир</a:t></a:r></a:p></dgm:t>',
  });
  makeFiles(dir, {
    'b.rtf': String.raw`{\rtf1\ansi{\fonttbl{\f1\fcharset204 Arial;}}{\*\generator x}caf\'e9 {\f1\'cf\'f0\'e8\'e2\'e5\'f2} \uc1\u1084?\u1080?\u1088?\bin3 }}}!}`,
  });
  const { sorted, plan } = await searcher(context)('text:"привет мир"', WITH_DOCUMENTS);
  equal(
    [sorted, (await plan.contents.locate('b.rtf')).excerpt],
    [['a.pptx', 'b.rtf'], 'café Привет мир!'],
  );
});
