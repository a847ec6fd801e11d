import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { read } from '../../../../test/tables';

describe('encodings', () => {
  const csv = (words: string[]) => `name,n\n${words.map((word, row) => `${word},${row}\n`).join('')}`;
  test.each([
    ['utf-8', ['Zoë', '東京', '🙂']],
    ['utf-16le', ['Zoë', '東京']],
    ['utf-16be', ['Zoë', '東京']],
    ['windows-1252', ['Müller', 'São Paulo', '5 € off', 'd’Arc']],
    ['windows-1252', ['café']],
    ['windows-1252', ['Größe', 'Übergröße', 'ação']],
    ['windows-1250', ['Łódź', 'Gdańsk', 'Wrocław', 'Białystok']],
    ['windows-1251', ['Москва', 'Санкт-Петербург', 'Казань']],
    ['shift_jis', ['東京', '大阪', 'ポイント表']],
    ['shift_jis', ['男', '女']],
    ['gbk', ['北京', '上海', '广州', '深圳']],
    ['gbk', ['男', '女']],
    ['big5', ['台北', '高雄', '臺中', '許功蓋']],
    ['big5', ['男', '女']],
    ['euc-kr', ['서울', '부산', '대구', '인천', '광주']],
  ])('%s: %j', async (encoding, words) => {
    for (const addBOM of [false, true]) {
      const { written, table } = await read(iconv.encode(csv(words), encoding, { addBOM }), {}, 3);
      expect(table.reading.options.encoding).toBe(encoding);
      expect(table.columns[0].name).toBe('name');
      expect((await written()).map(([word]) => word)).toEqual(words);
    }
  });

  test('a code page that first shows after a megabyte is still found, and named', async () => {
    const { table, said } = await read(
      iconv.encode(csv([...Array(50_000).fill('plain ascii words'), '東京タワー']), 'shift_jis'),
    );
    expect(table.columns[0]).toMatchObject({ levels: ['plain ascii words', '東京タワー'] });
    expect(said).toMatch(/read as shift_jis, which gives "東京タワー"/);
  });

  test('a Windows-1252 byte in a UTF-8 file is repaired and reported', async () => {
    const { cells, said } = await read(
      Buffer.concat([Buffer.from('a,n\nZoë,1\nJosé,2\n'), Buffer.from('José,3\n', 'latin1')]),
    );
    expect(cells).toBe('a|n / Zoë|1 / José|2 / José|3');
    expect(said).toMatch(/warning: Some bytes are not utf-8/);
  });

  test('an unknown encoding is refused by name', async () => {
    await expect(read('a\n1', { encoding: 'klingon' })).rejects.toThrow(/no encoding "klingon"/);
  });
});

describe('dialects', () => {
  test.each([
    ['commas', 'a,b\nx y,1.5\nz,2'],
    ['semicolons and decimal commas', 'a;b\r\nx y;1,5\r\nz;2\r\n\r\n'],
    ['tabs', 'a\tb\rx y\t1.5\rz\t2\r'],
    ['pipes', 'a|b\nx y|1.5\r\nz|2\r'],
    ['a sep= line', 'sep=:\na:b\nx y:1.5\nz:2'],
    ['spaces before quotes', '"a", "b"\n"x y", "1.5"\n"z", "2" '],
    ['single quotes', "'a','b'\n'x y',1.5\n'z',2"],
    ['runs of spaces', 'a      b\n"x y"  1.5\n z     2'],
    ['rows wrapped in quotes', '"a,b"\n"""x y"",1.5"\n"z,2"'],
    ['Markdown', '```\n| a | b |\n|---|--:|\n| x y | 1.5 |\n| z | 2 |\n```'],
    ['psql', '  a  |  b\n-----+-----\n x y | 1.5\n z   |   2\n(2 rows)\n'],
    [
      'mysql',
      '+-----+-----+\n| a   | b   |\n+-----+-----+\n| x y | 1.5 |\n| z   |   2 |\n+-----+-----+\n2 rows in set\n',
    ],
    ['sqlcmd', 'a,b\n---,---\nx y,1.5\nz,2\n\n(2 rows affected)\n'],
    ['a DOS end mark', 'a,b\nx y,1.5\nz,2\n\x1a'],
  ])('%s', async (_, text) => {
    expect((await read(text)).cells).toBe('a|b / x y|1.5 / z|2');
  });

  test.each([
    ['1,5;2,5\n3,25;4,5\n', 'column_1|column_2 / 1.5|2.5 / 3.25|4.5'],
    ['price\n1,5\n2,25\n', 'price / 1.5 / 2.25'],
    ['name,tags\nAnn,a;b\nBo,c;d\n', 'name|tags / Ann|a;b / Bo|c;d'],
    ['name;city\nLee, Ann;Oslo\nChan, Bo;Rome\n', 'name|city / Lee, Ann|Oslo / Chan, Bo|Rome'],
    ['ham\tsee you at 5 ok\nspam\twin a prize 2 day\n', 'ham|see you at 5 ok / spam|win a prize 2 day'],
    ['full name\nAnn Lee\nBo Chan\n', 'full name / Ann Lee / Bo Chan'],
    ['1,200\n3,400\n5,6\n', 'column_1|column_2 / 1|200 / 3|400 / 5|6'],
    ['a,n\n"say \\"hi\\", ok",1\n"C:\\",2\n', 'a|n / say "hi", ok|1 / C:\\|2'],
  ])('%j', async (text, cells) => {
    expect((await read(text)).cells).toBe(cells);
  });
});

describe('the pitfalls of parsing in chunks', () => {
  test('no letter is damaged and no label keeps its CR, whatever the chunks', async () => {
    const rows = Array.from({ length: 2000 }, (_, row) => `é東${row % 7},${row % 2 ? 'yes\r\n' : 'no\n'}`);
    for (const chunkBytes of [7, 1000, 1 << 20]) {
      const { table } = await read(`\ufeffname,ok\r${rows.join('')}`, {}, chunkBytes);
      expect(table.rowCount).toBe(2000);
      expect(table.columns).toMatchObject([
        { name: 'name', levels: [0, 1, 2, 3, 4, 5, 6].map((digit) => `é東${digit}`) },
        { name: 'ok', levels: ['no', 'yes'] },
      ]);
    }
  });

  test('quoted line breaks survive the ends of blocks, and lines are still counted', async () => {
    const cell = `${'a few words to fill the line\r\n'.repeat(20)}end`;
    const { written, said } = await read(`text,n\r\n${`"${cell}",1\r\n`.repeat(1800)}x,1,2\r\n`);
    const records = await written();
    expect(records).toHaveLength(1800);
    expect(records.every(([text]) => text === cell)).toBe(true);
    expect(said).toMatch(/too many fields, on line 37802 /);
  });

  test.each([
    ['never closed', 'a,n\nw,1\n"x,2\ny,3\nz,4\n'],
    ['closed by the next quoted cell', 'a,n\nw,1\n"x,2\n"y",3\nz,4\n'],
  ])('a quote that is %s loses no row', async (_, text) => {
    const { cells, said } = await read(text);
    expect(cells).toBe('a|n / w|1 / x|2 / y|3 / z|4');
    expect(said).toMatch(/warning: A quote on line 3 /);
  });

  test('two stray quotes that swallow rows are reported', async () => {
    expect((await read('a,n\nv,0\nw,1\n"x,2\ny,3\nz",4\n')).said).toMatch(
      /warning: A quoted cell that starts on line 4/,
    );
  });

  test('ragged rows are reported by line, and refused where they are many', async () => {
    const { cells, said } = await read('a,b,c\n1,2,3\n4,5\n6,7,8,9\n1,1,1,\n2,2,2\n');
    expect(cells).toBe('a|b|c / 1|2|3 / 4|5| / 1|1|1 / 2|2|2');
    expect(said).toMatch(/too many fields, on line 4 .*\n.*fewer than 3 fields, on line 3/);
    await expect(read(`name,price\n${'a,1,200\nb,900\n'.repeat(5)}`)).rejects.toThrow(
      /5 rows with too many fields, on lines 2, 4/,
    );
  });
});
