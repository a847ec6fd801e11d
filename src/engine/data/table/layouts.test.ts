import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { parquetMetadata } from 'hyparquet';
import { parquetWriteBuffer } from 'hyparquet-writer';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { read } from '../../../../test/tables';
import { inspect } from '../../index';

function zipOf(files: Record<string, string | Uint8Array>) {
  return zipSync(
    Object.fromEntries(
      Object.entries(files).map(([name, content]) => [name, typeof content === 'string' ? strToU8(content) : content]),
    ),
  );
}

test.each([
  [
    '1.5   8  30.\t"a b"\n2.5   6  40.\t"c d e"\n',
    'column_1|column_2|column_3|column_4 / 1.5|8|30|a b / 2.5|6|40|c d e',
  ],
  ['id\tvector\n1\t1 2 3\n2\t4 5 6\n', 'id|vector / 1|1 2 3 / 2|4 5 6'],
  ['```json\n// rows\n{"a":1}\n# more\n{"a":2}\n```\n', 'a / 1 / 2'],
  ['day\n45292\n45293\n', 'day / 2024-01-01 / 2024-01-02'],
  ['ID3\tMYC\n1\t2\n', 'ID3|MYC / 1|2'],
  ['{"a":1,"b":{"c":"x}\\""}}\n{"a":NaN,"d":[1,2]}\n', 'a|b.c|d / 1|x}"| / ||[1,2]'],
  ['\ufeff[\n {"id": 12345678901234567891},\n {"id": 2}\n]', 'id / 12345678901234567891 / 2'],
  ['@relation r\n@attribute g {AA,aa,none} % c\n@data\nAA % x\naa\nnone\n?\n', 'g / AA / aa / none / '],
  [
    `@relation r\n@attribute a date "dd/MM/yyyy"\n@attribute b date "yyyyMMdd'T'HHmm"\n@attribute s string\n@data\n01/02/2020,20210304T0506,'5 % off'\n`,
    'a|b|s / 2020-02-01|2021-03-04 05:06:00|5 % off',
  ],
])('%j', async (text, cells) => {
  expect((await read(text, {}, 3)).cells).toBe(cells);
});

test.each([
  ['[{"a":1},{"a":2}', /never closed/],
  ['{"a":1}\n{"a":}\n', /line 2 .* not valid JSON/],
  ['[{"a":1},5]', /where a record should start/],
])('%j is refused', async (text, message) => {
  await expect(read(text)).rejects.toThrow(message);
});

test('an ARFF value that is not declared is warned of', async () => {
  expect((await read('@relation r\n@attribute g {a,b}\n@data\na\nc\n')).said).toMatch(/warning: .*line 5.*"c"/);
});

test('LIBSVM may start with rows of zeros', async () => {
  expect((await read(`${'0\n'.repeat(300)}1 2:5\n`)).cells).toMatch(/^label\|feature_0\|feature_1 .* 1\|0\|5$/);
});

test('gzip: every member is checked, and padding or an empty member is no damage', async () => {
  const members = ['a,b\n1,1.5\n', '2,3\n', ''].map((text) => gzipSync(text, { level: 0 }));
  for (const chunkBytes of [1, 7, 999]) {
    for (const parts of [members, members.slice(0, 2)]) {
      expect((await read(Buffer.concat([...parts, Buffer.alloc(50)]), {}, chunkBytes)).cells).toBe('a|b / 1|1.5 / 2|3');
    }
  }
  const joined = Buffer.concat(members.slice(0, 2));
  for (let end = members[0].length + 1; end < joined.length; end++)
    await expect(read(joined.subarray(0, end))).rejects.toThrow(/damaged/);
  joined[joined.indexOf('1.5')]++;
  await expect(read(joined)).rejects.toThrow(/damaged/);
});

test('a quoted cell past the limit is refused, and a stray quote in a file as long is not', async () => {
  const lines = `${'w'.repeat(2000)},1\n`.repeat(2700);
  await expect(read(`a,b\nx,1\n"${lines}end",2\n`)).rejects.toThrow(/starts on line 3 is longer than 4 MB/);
  expect((await read(`a,b\nx,1\n"${lines}"y",2\n`)).table.rowCount).toBe(2702);
});

test('code pages: all Hangul of 949, and Latin-2 with words that tell it apart', async () => {
  const hangul = Array.from({ length: 11_172 }, (_, at) => String.fromCharCode(0xac00 + at)).join('');
  expect(await read(iconv.encode(`a\n${hangul}\n`, 'cp949'), { encoding: 'cp949' })).toMatchObject({
    cells: `a / ${hangul}`,
    said: '',
  });
  const text = 'city\nKraków\nŁódź\nŚląsk\nGdańsk\nElbląg\n';
  for (const encoding of ['iso-8859-2', 'windows-1250'])
    expect((await read(iconv.encode(text, encoding))).said).toMatch(
      new RegExp(`${encoding}, which gives "Łódź", "Śląsk"`),
    );
});

describe('part files', () => {
  const parts = {
    'out/k=a%2Fb/part-10.csv': 'y,x\n6,5\n',
    'out/k=a%2Fb/part-2.csv': 'x,y\n1,2\n3,4\n',
    'out/k=a%2Fb/part-3.csv': '',
    'out/k=__HIVE_DEFAULT_PARTITION__/part-0.csv.gz': gzipSync('x,y\n7,8\n'),
    'out/_SUCCESS': '',
    'out/.part-2.csv.crc': 'crc',
  };

  test('are one table, from a zip or a folder', async () => {
    const { cells, written } = await read(zipOf(parts));
    expect(cells).toBe('x|y|k / 7|8| / 1|2|a/b / 3|4|a/b / 5|6|a/b');
    expect(await written()).toHaveLength(4);
    const files = Object.entries(parts).map(([name, content]) => new File([content], name));
    expect((await inspect({ files })).rows).toBe(4);
  });

  test('without headers lose no row, and must agree in their columns', async () => {
    expect((await read(zipOf({ 'part-0': 'a,1\nb,2\nc,3\n', 'part-1': 'd,4\n' }))).table.rowCount).toBe(4);
    await expect(read(zipOf({ 'part-0': 'x,y\n1,2\n', 'part-1': 'x,z\n1,2\n' }))).rejects.toThrow(/has "y" and "z"/);
  });

  test('"train" must be a word of the name, and each folder of parts is one choice', async () => {
    expect((await read(zipOf({ 'constraints.csv': 'a\n1\n', 'data.csv': 'b\n1\n2\n' }))).cells).toBe('b / 1 / 2');
    const zip = zipOf({
      'test/part-0.csv': 'a\n1\n2\n3\n',
      'train/part-0.csv': 'b\n1\n',
      'train/part-1.csv': 'b\n2\n',
    });
    expect((await read(zip)).cells).toBe('b / 1 / 2');
    expect((await read(zip, { sheet: 'test' })).cells).toBe('a / 1 / 2 / 3');
  });
});

test('Parquet: a column that cannot be read is named and left out', async () => {
  const buffer = parquetWriteBuffer({ columnData: ['a', 'b'].map((name) => ({ name, data: [1.5, 2.5] })) });
  const start = Number(parquetMetadata(buffer).row_groups[0].columns[0].meta_data?.data_page_offset);
  const { cells, said } = await read(new Uint8Array(buffer).fill(0xff, start, start + 8));
  expect([cells, said]).toEqual(['b / 1.5 / 2.5', expect.stringMatching(/warning: Left out the column "a"/)]);
});

describe('workbooks', () => {
  const links = (items: string[][]) =>
    `<Relationships>${items.map(([kind, target], at) => `<Relationship Id="r${at}" Type="x/${kind}" Target="${target}"/>`).join('')}</Relationships>`;
  const word = (text: string) => `<c t="inlineStr"><is><t>${text}</t><rPh><t>guide</t></rPh></is></c>`;
  const number = (value: number, style = 0) => `<c s="${style}"><v>${value}</v></c>`;
  const sheet = (rows: string[], after = '') =>
    `<worksheet><sheetData>${[word('a') + word('b'), ...rows].map((row) => `<row>${row}</row>`).join('')}</sheetData>${after}</worksheet>`;

  /** Its cells have no references. Style 1 has the number format `format`. */
  function book(sheets: string[], format = '0', more = {}) {
    return zipOf({
      'xl/workbook.xml': `<workbook><sheets>${sheets.map((_, at) => `<sheet name="S${at}" r:id="r${at}"/>`).join('')}</sheets></workbook>`,
      'xl/_rels/workbook.xml.rels': links(sheets.map((_, at) => ['worksheet', `/xl/worksheets/${at}.xml`])),
      'xl/styles.xml': `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="${format}"/></numFmts><cellXfs><xf/><xf numFmtId="164"/></cellXfs></styleSheet>`,
      ...Object.fromEntries(sheets.map((xml, at) => [`xl/worksheets/${at}.xml`, xml])),
      ...more,
    });
  }

  test.each([
    ['yyyymmdd', 45_292, '2024-01-01'],
    ['[$-409]mmm\\-yy;@', 59, '1900-02-28'],
    ['h:mm AM/PM', 0.75, '18:00:00'],
    ['[hh]:mm', 0.75, '18:00:00'],
    ['h:mm:ss', 2.5, '60:00:00'],
    ['mm:ss.0', 0.001, '0:01:26.4'],
    ['0.0 &quot;days&quot;', 2.5, '2.5'],
    ['[Red]General', 2.5, '2.5'],
    ['0.00E+00', 2.5, '2.5'],
  ])('the format %s', async (format, value, text) => {
    expect((await read(book([sheet([number(value, 1) + number(1)])], format))).cells).toBe(`a|b / ${text}|1`);
  });

  test('a chosen decimal comma is for text alone', async () => {
    const bytes = book([sheet([number(1.234) + word('1.234'), number(2.5) + word('2,5')])]);
    expect((await read(bytes, { decimalMark: ',' })).cells).toBe('a|b / 1.234|1234 / 2.5|2.5');
  });

  test('merged cells, formulas without a value and a totals row', async () => {
    const rows = [
      word('N') + number(1),
      `<c/>${number(2)}`,
      `${word('S')}<c r="B4"><f>1+1</f><v/></c>`,
      word('E') + number(5),
      word('All') + number(0),
    ];
    const { cells, said } = await read(
      book([sheet(rows, '<mergeCells><mergeCell ref="A2:A3"/></mergeCells>')], '0', {
        'xl/worksheets/_rels/0.xml.rels': links([['table', '../tables/t.xml']]),
        'xl/tables/t.xml': '<table ref="A1:B6" totalsRowCount="1"/>',
      }),
    );
    expect(cells).toBe('a|b / N|1 / N|2 / S| / E|5');
    expect(said).toMatch(/warning: Found no saved value for 1 formula \(B4\)/);
  });

  test('a broken or far-flung sheet does not sink the others', async () => {
    const good = sheet([number(1) + number(2)]);
    const bytes = book([good.replace('</row>', '</oops>'), good, sheet(['<c r="XFD1048576"><v>1</v></c>'])]);
    expect(await read(bytes)).toMatchObject({
      cells: 'a|b / 1|2',
      said: expect.stringMatching(/warning: Left out the sheet "S0"/),
    });
    await expect(read(bytes, { sheet: 'S0' })).rejects.toThrow(/has a sheet, "S0", that cannot be read/);
  });
});
