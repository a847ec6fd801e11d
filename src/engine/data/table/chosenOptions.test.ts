import { expect, test } from 'vitest';
import { read } from '../../../../test/tables';

test.each([
  ['day\n01.02.2024\n03.04.2024\n', { dateOrder: 'monthFirst' }, 'day / 2024-01-02 / 2024-03-04'],
  ['day\n01/02/2024\n03/04/2024\n', { dateOrder: 'dayFirst' }, 'day / 2024-02-01 / 2024-04-03'],
  ['a;b\n1,500;2,25\n2,250;3,5\n', { decimalMark: '.', columnTypes: [['b', 'text']] }, 'a|b / 1500|2,25 / 2250|3,5'],
  ['a\tb\n1.500\tx\n2.250\ty\n', { decimalMark: ',' }, 'a|b / 1500|x / 2250|y'],
  ['a;b,c\nx;y,z\nu;v,w\n', { delimiter: ';' }, 'a|b,c / x|y,z / u|v,w'],
  ['a,b\nc,d\n1,2\n3,4\n', { headerRow: 2 }, 'c|d / 1|2 / 3|4'],
  ['a,b\n1,5\n-1,6\n', { missingMarkers: ['-1'] }, 'a|b / 1|5 / |6'],
])('what the user chose wins over what %j suggests', async (text, options, cells) => {
  expect((await read(text, options)).cells).toBe(cells);
});

test('a date that contradicts the chosen order is missing, and the others keep that order', async () => {
  const text = 'day,n\n01/02/2024,1\n13/02/2024,2\n';
  const { cells } = await read(text, { dateOrder: 'monthFirst', columnTypes: [['day', 'date']] });
  expect(cells).toBe('day|n / 2024-01-02|1 / |2');
});
