import { expect, test } from 'vitest';
import { markupOf, textOf } from '../../../../test/views';
import { ColumnsTable, RowsTable } from './tables';

test("the report gives each column's role and content", () => {
  const problem = { target: 'rent', weight: 'days', features: ['zip', 'size'], categorical: ['zip'] };
  const columns = [
    { name: 'rent', type: 'number', blanks: 2, mean: 800, deviation: 50 },
    { name: 'zip', type: 'category', blanks: 0, levels: 7 },
    ...['size', 'days', 'id'].map((name) => ({ name, type: 'number', blanks: 0 })),
  ];
  expect(textOf(<ColumnsTable run={{ problem }} facts={{ columns }} />)).toContain(
    'rent number target 2 mean 800, standard deviation 50 zip category feature, as codes 0 7 distinct values size number feature 0 days number weight 0 id number not used 0',
  );
});

test("users' text stays text", () => {
  const facts = { columns: [{ name: '<b>' }], firstRows: [['<script>']] };
  expect(markupOf(<RowsTable facts={facts} />)).toMatch(/&lt;b&gt;.*&lt;script&gt;/);
});
