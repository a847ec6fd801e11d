// How much accuracy a Standard model loses as an MLlib job: npx tsx parity/mllib_accuracy.ts
// The Spark recipe grows MLlib's trees, so this needs no Java. Losses are RMSE, or log loss, on the same test rows.
import { existsSync } from 'node:fs';
import { fileSource } from '../src/cli/files';
import { suggestProblem } from '../src/engine/data/roles/roles';
import { readTable } from '../src/engine/data/table/read';
import { jobSettings } from '../src/engine/formats/pyspark/settings';
import { predictScores } from '../src/engine/model/predict';
import type { TrainedModel } from '../src/engine/model/types';
import { lossOf } from '../src/engine/recipes';
import { trainModel } from '../src/engine/training/train';
import { samplePath, sharedPath } from '../test/shared';

const tables = [
  [samplePath('ames.csv'), 'Sale_Price'],
  [samplePath('concrete.csv'), 'compressive_strength'],
  [samplePath('claims.csv'), 'loss'],
  [samplePath('credit.csv'), 'Status'],
  [samplePath('churn.csv'), 'churn'],
  [sharedPath('datasets/insurance.csv'), 'expenses'],
  // These did not guide the choice of settings.
  [samplePath('penguins.csv'), 'body_mass_g'],
  [sharedPath('datasets/california-housing.csv'), 'median_house_value'],
  [sharedPath('datasets/online_shoppers_intention.csv'), 'Revenue'],
];

function testLoss({ model, data }: Awaited<ReturnType<typeof trainModel>>): number {
  const rows = data.split.test;
  const errors = Array.from(predictScores(model, data.matrix, { rows }), (score, at) => {
    const [response, actual] = [lossOf(model).respond([score]), data.target[rows[at]]];
    return model.task === 'regression' ? (response[0] - actual) ** 2 : -Math.log(response[actual]);
  });
  const mean = errors.reduce((sum, error) => sum + error) / rows.length;
  return model.task === 'regression' ? Math.sqrt(mean) : mean;
}

const ratios = [];
for (const [path, target] of tables.filter(([path]) => existsSync(path))) {
  const table = await readTable(await fileSource(path));
  const problem = suggestProblem(table, target);
  const standard = await trainModel(table, { problem, recipe: 'standard', settings: { test: 0.2 } });
  const settings = jobSettings(standard.model as TrainedModel);
  const mllib = await trainModel(table, { problem, recipe: 'spark', settings, split: standard.data.split });
  ratios.push(testLoss(mllib) / testLoss(standard));
  console.log(`${table.reading.fileName}: ${ratios.at(-1)?.toFixed(3)} (${settings.rounds} rounds)`);
}
console.log(
  `geometric mean: ${(ratios.reduce((product, ratio) => product * ratio) ** (1 / ratios.length)).toFixed(3)}`,
);
