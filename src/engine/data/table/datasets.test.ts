import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { hasShared, sharedPath } from '../../../../test/shared';
import { read } from '../../../../test/tables';
import { trainModel } from '../../training/train';
import { leakNotices } from '../roles/leaks';
import { suggestProblem } from '../roles/roles';

const open = (file: string) => read(readFileSync(sharedPath(`datasets/${file}`)));

describe.skipIf(!hasShared)('public data sets', () => {
  test.each([
    ['churn-bigml-80.csv', 2666, 20, 'Churn', 2],
    ['churn-bigml-20.csv', 667, 20, 'Churn', 2],
    ['mlc_churn.csv', 5000, 21, 'churn', 2],
    ['kidney_disease.csv', 400, 26, 'classification', 2],
    ['chronic_kidney_disease.arff', 400, 25, 'class', 2],
    ['chronic_kidney_disease_full.arff', 400, 25, 'class', 2],
    ['sample_libsvm_data.txt', 100, 693, 'label', 2],
    ['sao-paulo-traffic.csv', 135, 18, 'Slowness in traffic (%)', 0],
    ['sao-paulo-traffic.arff', 135, 18, 'Slowness_in_traffic_percent', 0],
    ['allstate-train-100.csv', 100, 132, 'loss', 0],
    ['allstate-train-1000-coded.csv', 1000, 131, 'lossSorted', 0],
    ['avazu-train-9999.csv', 9999, 24, 'click', 2],
    ['avazu-train-15000-reduced.csv', 15_000, 22, 'click', 2],
    ['california-housing.csv', 20_640, 10, 'median_house_value', 0],
    ['penguins.csv', 344, 8, 'species', 3],
    ['penguins_raw.csv', 344, 17, 'Species', 3],
    ['adult.data', 32_561, 15, 'column_15', 2],
    ['adult.test', 16_281, 15, 'column_15', 2],
    ['adult.csv', 48_842, 15, 'income', 2],
    ['diamonds.csv', 53_940, 10, 'price', 0],
    ['titanic3.csv', 1309, 14, 'survived', 2],
    ['titanic-891.csv', 891, 12, 'Survived', 2],
    ['insurance.csv', 1338, 7, 'expenses', 0],
    ['auto-claims.csv', 6773, 6, 'PAID', 0],
    ['online_shoppers_intention.csv', 12_330, 18, 'Revenue', 2],
  ])('%s opens as %i x %i and trains', async (file, rows, columns, target, classes) => {
    const { table } = await open(file);
    expect([table.rowCount, table.columns.length]).toEqual([rows, columns]);
    const problem = suggestProblem(table, target);
    expect(problem.features.filter((name) => /^(id|rownames|PassengerId)$/.test(name))).toEqual([]);
    const { model } = await trainModel(table, { problem, recipe: 'standard', settings: { rounds: 1 }, threads: 1 });
    expect(model.classes).toHaveLength(classes);
    expect(model.training.history.train[1]).toBeLessThan(model.training.history.train[0]);
  });

  test("Avazu's 20-digit ids survive", async () => {
    const { table } = await open('avazu-test-9999.csv');
    const ids = readFileSync(sharedPath('datasets/avazu-test-9999.csv'), 'utf8').match(/^\d+/gm);
    expect([table.rowCount, table.columns.length]).toEqual([9999, 23]);
    expect(table.columns[0]).toHaveProperty('levels', ids);
  });

  test("the Titanic's boat and body leak the target", async () => {
    const { table } = await open('titanic3.csv');
    expect(leakNotices(table, suggestProblem(table, 'survived')).map(({ column }) => column)).toEqual(['boat', 'body']);
  });
});

test.skipIf(!existsSync(sharedPath('csv-spectrum')))("csv-spectrum's cells parse as expected", async () => {
  for (const file of readdirSync(sharedPath('csv-spectrum/csvs'))) {
    const { table, written } = await read(readFileSync(sharedPath(`csv-spectrum/csvs/${file}`)));
    const rows = (await written()).map((cells) =>
      Object.fromEntries(table.columns.map(({ name }, at) => [name, cells[at]])),
    );
    const expected = JSON.parse(readFileSync(sharedPath(`csv-spectrum/json/${file.replace('.csv', '.json')}`), 'utf8'));
    // That one's expected file is an object, with another phone number than the CSV.
    const mended =
      file === 'location_coordinates.csv' ? [{ ...expected, 'Contact Phone Number': '2095257564' }] : expected;
    expect(rows, file).toEqual(mended);
  }
});
