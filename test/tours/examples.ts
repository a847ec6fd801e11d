import { seededRandom } from '../../src/engine/random';
import { plainSettings } from '../training';

const random = seededRandom(11);

/** Rent rises with size and in the north. Some sizes are blank, and the last row has no targets. */
export const rows = Array.from({ length: 60 }, (_, row) => {
  const [size, area] = [30 + Math.round(70 * random()), ['north', 'east', 'south'][Math.floor(3 * random())]];
  const rent = Math.round(8 * size + (area === 'north' ? 250 : 0) + 150 * random());
  const listed = new Date(Date.UTC(2024, 0, 1 + Math.floor(500 * random()))).toISOString().slice(0, 10);
  const score = size + (area === 'east' ? 20 : 0) + 50 * random();
  const targets = { rent, taken: score > 100 ? 'yes' : 'no', grade: score > 108 ? 'A' : score > 85 ? 'B' : 'C' };
  return { size: row % 9 === 4 ? '' : size, area, listed, flats: 1 + (row % 3), ...(row < 59 && targets) };
});

const columns = Object.keys(rows[0]);
const text = [columns, ...rows.map((row) => columns.map((name) => row[name]))].join('\n');
export const source = {
  origin: { kind: 'file', title: 'flats.csv' },
  file: new File([text], 'flats.csv'),
  options: {},
};

const shared = { rounds: 3, maxDepth: 2, learningRate: 0.5, validation: 0.25, test: 0, seed: 1 };
const standard = { ...plainSettings, ...shared, minLeafRows: 3, patience: 0, split: 'random' };
const features = ['size', 'area'];

export const examples = {
  regression: {
    problem: { target: 'rent', task: 'regression', features: [...features, 'listed'], weight: 'flats' },
    recipe: 'standard',
    overrides: { ...standard, loss: 'squared', test: 0.15 },
  },
  twoClasses: {
    problem: { target: 'taken', task: 'classification', features },
    recipe: 'standard',
    overrides: standard,
  },
  threeClasses: {
    problem: { target: 'grade', task: 'classification', features },
    recipe: 'standard',
    overrides: standard,
  },
  spark: { problem: { target: 'taken', task: 'classification', features }, recipe: 'spark', overrides: shared },
  curve: { sandbox: 'flats', recipe: 'standard', overrides: { ...standard, minLeafRows: 1, validation: 0 } },
  surface: { sandbox: 'circles', scatter: { size: 40 }, recipe: 'standard', overrides: standard },
};
