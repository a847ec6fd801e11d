import { describe, expect, test } from 'vitest';
import { read } from '../../../../test/tables';

const HEADER = 'city,kind,size,price\n';
const ROWS = 'Oslo,a,10,1.5\nRome,b,20,2.5\nOslo,b,35,4\nRome,a,7,3\n';

describe('what surrounds a table', () => {
  const surroundings: [string, (header: string, rows: string) => string, RegExp][] = [
    ['a title', (h, r) => `Sales report\n\n${h}${r}`, /line 1 as a title/],
    ['a padded title', (h, r) => `Sales 2024,,,\n,,,\n${h}${r}`, /line 1 as a title/],
    ['a title with commas', (h, r) => `Sales, by city, 2024\n${h}${r}`, /line 1 as a title/],
    ['export details', (h, r) => `Account:,12345\nFrom,2024-01-01\nOwner,Ann\n\n${h}${r}`, /lines 1, 2 and 3/],
    ['a long preamble', (h, r) => `${'Key,7\nNote,text\n'.repeat(15)}${h}${r}`, /25 more/],
    ['comments', (h, r) => `# made by a, b, c, d\n# v2\n${h}${r}# end\n`, /as notes/],
    ['group names', (h, r) => `Place,,Measures,\n${h}${r}`, /line 1 as a title/],
    ['repeated group names', (h, r) => `Place,Place,Measures,Measures\n${h}${r}`, /line 1 as a title/],
    ['units', (h, r) => `${h},,m2,EUR\n${r}`, /line 2 as units/],
    ['dashes for units', (h, r) => `${h},,-,-\n${r}`, /line 2 as units/],
    ['a second table', (h, r) => `${h}${r}\nSummary\nmetric,unit,value\nrows,n,4\ncities,n,2\n`, /as notes/],
    ['bare delimiters', (h, r) => `${h},,,\n  \n${r},,,\n,,,\n`, /2 rows without any value/],
    ['a section heading', (h, r) => `${h}Europe\n${r}`, /line 2 as notes/],
    ['footnotes', (h, r) => `${h}${r}\nSource: Statistics Office, 2024\n* provisional,,,\n`, /as notes/],
    ['a padded footnote', (h, r) => `${h}${r}Figures are rounded to whole euros,,,\n`, /as notes/],
    ['a footnote as wide as the table', (h, r) => `${h}${r}Note: wet, dry, cold, hot\n`, /as notes/],
    ['a closing balance', (h, r) => `${h}${r}\nClosing balance,,,1234.5\n`, /as notes/],
    ['a total', (h, r) => `${h}${r}Total,,72,11\n`, /as totals/],
    ['a total and an average', (h, r) => `${h}${r}Summe,,72,11\nAverage,,18,2.75\n`, /as totals/],
    ['a subtotal', (h, r) => `${h}Oslo Total,,45,5.5\n${r}`, /as totals/],
    ['an empty last column', (h, r) => `${h}${r}`.replaceAll('\n', ',\n'), /neither a name nor values/],
    ['an empty first column', (h, r) => `${h}${r}`.replace(/^(?=.)/gm, ','), /neither a name nor values/],
    ['delimiters after the rows only', (h, r) => h + r.replaceAll('\n', ',\n'), /neither a name nor values/],
    ['a delimiter after the header only', (h, r) => h.replace('\n', ',\n') + r, /^$/],
  ];
  // The long form is large enough to go through the kernels.
  describe.each([1, 330])('with the rows %i times over', (times) => {
    const rows = ROWS.repeat(times);
    const reading = read(HEADER + rows);
    test.each(surroundings)('%s', async (_, around, notice) => {
      const messy = await read(around(HEADER, rows));
      const clean = await reading;
      expect([messy.cells, messy.types]).toEqual([clean.cells, clean.types]);
      expect(messy.said).toMatch(notice);
      expect(`${(await messy.written()).join('\n')}\n`).toBe(rows);
    });
  });

  test('a repeated header is left out', async () => {
    const { table, said } = await read(`${HEADER + ROWS}\ufeff${HEADER}${ROWS}`);
    expect([table.rowCount, said]).toEqual([8, 'info: Left out the repeated header on line 6.']);
  });

  test.each([
    ['labelled, with no cell blank', 'k,v\na,1\nb,2\nc,4\nTotal,7\n', 3],
    ['on top', 'k,v\nTotal,7\na,1\nb,2\nc,4\n', 3],
    ['without a label', `${HEADER + ROWS},,72,11\n`, 4],
    ['in a table of numbers', 'a,b\n1,5\n2,6\n4,1\n3,3\n10,15\n', 4],
  ])('a total row %s is found by its sums', async (_, text, rows) => {
    const { table, said, written } = await read(text);
    expect([table.rowCount, (await written()).length]).toEqual([rows, rows]);
    expect(said).toMatch(/warning: Left out line \d as totals/);
  });

  test.each([
    'firm,sales\nShell,5\nBP,4\nEni,3\nTotal,4\n',
    'film,genre,year\nAlien,a,1979\nHeat,b,1995\nTotal Recall,a,1990\n',
    'quality,k,n\nAverage,a,1\nGood,b,2\nAverage,,5\n',
    'id,a,b\n1,2,3\n2,5,1\n3,,\n',
    'name,a,b\nAnn,2,3\nBo,5,1\nCy,,\n',
    'colour,n\n#ff0000,1\n#00ff00,2\n#ab00ff,5\n',
    'name,n\nAnn,unknown\nBo,1\nCy,2\nDi,4\nEd,9\nFay,oops\n',
  ])('no row of %j is taken for a note or a total', async (text) => {
    expect((await read(text)).table.rowCount).toBe(text.split('\n').length - 2);
  });
});

describe('headers', () => {
  test.each([
    [ROWS, 'column_1|column_2|column_3|column_4', 4],
    [`Title\n${ROWS}`, 'column_1|column_2|column_3|column_4', 4],
    ['a,x\nb,y\na,y\nb,x\na,x\nb,y\n', 'column_1|column_2', 6],
    ['colour,size\nred,S\nblue,M\nred,M\n', 'colour|size', 3],
    ['Survey\ncolour,size\nred,S\nblue,M\n', 'colour|size', 2],
    [',colour,size\nr1,red,S\nr2,blue,M\n', 'column_1|colour|size', 2],
    ['Exported by,Ann\nRows,2\n\nname,age\nBo,3\nCy,4\nDi,5\n', 'name|age', 3],
    ['Report,Sales\nDate,2024-01-01\nname,amount\nA,1\nB,2\nC,3\nD,5\n', 'name|amount', 4],
    ['country,2019,2020\nChad,1.5,2\nPeru,3,4\n', 'country|2019|2020', 2],
    ['0,1,2\n0.5,1.5,2\n3.5,4,1\n', '0|1|2', 2],
    ['0,1,2\n1,1,2\n3,4,1\n', 'column_1|column_2|column_3', 3],
    ['id,400,410,420\n1,.5,.25,.1\n2,.5,.2,.3\n', 'id|400|410|420', 2],
    [',x\n0,1.5\n1,2.5\n', 'column_1|x', 2],
    ['"x" "y"\n"1" 5 6\n"2" 7 8\n', 'rownames|x|y', 2],
    ['# x y\n1 2\n3 5\n', 'x|y', 2],
    ['# x,y\n1,2\n3,5\n', 'x|y', 2],
    [' a ,a,,a_2,__proto__,__proto__\n1,2,3,4,5,6\n', 'a|a_3|column_3|a_2|__proto__|__proto___2', 1],
    ['"unit\nprice",n\n1,2\n', 'unit price|n', 1],
    ['source,title\nweb,5\nshop,6\n', 'source|title', 2],
  ])('%j', async (text, names, rows) => {
    const { cells, table, written } = await read(text);
    expect([cells.split(' / ')[0], table.rowCount, (await written()).length]).toEqual([names, rows, rows]);
  });

  test('the chosen header row is obeyed', async () => {
    expect((await read('a,b\nc,d\n1,2\n', { headerRow: 2 })).cells).toBe('c|d / 1|2');
    expect((await read('a,b\nc,d\n', { headerRow: 0 })).cells).toBe('column_1|column_2 / a|b / c|d');
    await expect(read('a,b\n1,2\n', { headerRow: 9 })).rejects.toThrow(/Line 9 of data.csv holds no column names/);
  });

  test.each([
    ['', /is empty/],
    ['\ufeff', /is empty/],
    [' \n,,\n', /is empty/],
    ['a,b\n', /header but no rows/],
  ])('%j is refused', async (text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});
