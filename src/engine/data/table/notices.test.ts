import { expect, test } from 'vitest';
import { read } from '../../../../test/tables';

const column = (...cells) => `id;x\n${cells.map((cell, row) => `k${row};${cell}`).join('\n')}\n`;
const rows = '1,2,3\n4,5,6\n7,8,9\n2,4,7\n';

test.each([
  [`a,b,c\n${rows}`, ''],
  [rows, 'info noHeader'],
  [`Report\n\na,b,c\n${rows}`, 'info titlesLeftOut'],
  [`a,a,c\n${rows}`, 'warning columnsRenamed'],
  [`a,,c\n${rows}`, 'info unnamedColumns'],
  [`a,b,c\n1,2\n${rows}`, 'warning raggedRows'],
  [`a,b,c\n${rows}1,2,3,4\n${rows}`, 'warning raggedRows'],
  [`a,b,c\n${rows}a,b,c\n${rows}`, 'info repeatedHeader'],
  [`a,b,c\n${rows},,\n${rows}`, 'info blankRows'],
  [`a,b,c\n${rows}Total,19,25\n`, 'warning totalsLeftOut'],
  [`a,b,c\n${rows}\nSource: a survey\n`, 'warning notesLeftOut'],
  [`a,b,c\n1,"2,3\n${rows}`, 'warning strayQuote'],
  [column('1,5', '2,5'), 'info decimalComma'],
  [column('1,5', '2.5'), 'warning decimalMarksMixed'],
  [column('1', 'NA', '3'), 'info missingMarkers'],
  [column(1, 2, 3, 4, 'oops'), 'warning unreadableCells'],
  [column('$1', '$2'), 'info unitDropped'],
  [column('1 kg', '2 lb'), 'warning unitsMixed'],
  [column('(1)', '2'), 'info accountingNegatives'],
  [column('00501', '00544'), 'info codesKept'],
  [column('red', 'Red', 'red'), 'info labelsMerged'],
  [column('13/01/2024', '01/02/2024'), 'info dateOrder'],
  [column('03/01/2024', '01/02/2024'), 'warning dateOrderGuessed'],
  [column('13/01/2024', '01/14/2024'), 'warning dateOrderMixed'],
  [column('2024-01-31T10:00+02:00', '2024-01-31T11:00Z'), 'info timesToUtc'],
])('%j gives "%s"', async (text, expected) => {
  const { table } = await read(text);
  expect(table.notices.map(({ level, code }) => `${level} ${code}`).join()).toBe(expected);
});

test.each([
  ['', {}, 'emptyFile'],
  ['a,b\n', {}, 'noRows'],
  ['%PDF-1.7', {}, 'unsupportedFile'],
  ['PK\x03\x04 cut short', {}, 'fileDamaged'],
  ['1 1:2\n0 1:3\n1 1:x\n', {}, 'badLine'],
  [`a,b,c\n${rows}${'1,2,3,4\n'.repeat(3)}`, {}, 'raggedRows'],
  [rows, { headerRow: 9 }, 'badHeaderRow'],
  [rows, { encoding: 'morse' }, 'badOption'],
])('%j with %j is refused as %s', async (text, options, code) => {
  await expect(read(text, options)).rejects.toMatchObject({ code });
});
