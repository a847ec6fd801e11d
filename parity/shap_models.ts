// Trains the small models that shap_fixtures.py explains, and prints their trees and some of their rows as JSON.
import { fileSource } from '../src/cli/files';
import { suggestProblem } from '../src/engine/data/roles/roles';
import { readTable } from '../src/engine/data/table/read';
import type { RecipeName, SettingOverrides } from '../src/engine/settings/types';
import { trainModel } from '../src/engine/training/train';
import { samplePath } from '../test/shared';

const cases: [sample: string, target: string, recipe: RecipeName, settings: SettingOverrides][] = [
  ['concrete', 'compressive_strength', 'standard', { rounds: 3, maxDepth: 12, minLeafRows: 4 }],
  ['credit', 'Status', 'standard', { rounds: 6, maxDepth: 5, rowFraction: 0.7 }],
  ['penguins', 'species', 'standard', { rounds: 5, maxDepth: 4 }],
  ['claims', 'loss', 'spark', { rounds: 4, maxDepth: 5 }],
  ['credit', 'Status', 'spark', { rounds: 4, maxDepth: 5 }],
];

const results = [];
for (const [sample, target, recipe, settings] of cases) {
  const table = await readTable(await fileSource(samplePath(`${sample}.csv`)));
  const problem = suggestProblem(table, target);
  const { model, data } = await trainModel(table, { problem, recipe, settings });
  const all = Array.from({ length: table.rowCount }, (_, row) => data.matrix.columns.map((column) => column[row]));
  const spread = all.filter((_, row) => row % Math.ceil(all.length / 8) === 0);
  const rows = [...spread, ...all.filter((values) => values.some(Number.isNaN)).slice(0, 4)];
  results.push({ name: `${sample}, ${recipe} recipe`, start: model.start, rounds: model.rounds, rows });
}
console.log(JSON.stringify(results));
