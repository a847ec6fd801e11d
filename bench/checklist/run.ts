// How often the checklist misses a planted fault, and how often it warns of a sound table.
// Usage: tsx bench/checklist/run.ts [planted] [noise] [sound] [real] [--from SEED] [--seeds COUNT] [--kind PATTERN]
import { readFileSync } from 'node:fs';
import { parseArgs } from 'node:util';
import { type TrainOptions, train } from '../../src/engine';
import { claimsOnNoise, planted, soundWarnings } from '../../test/planted';
import { hasShared, samplePath, sharedPath } from '../../test/shared';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    from: { type: 'string', default: '1' },
    seeds: { type: 'string', default: '20' },
    kind: { type: 'string', default: '' },
  },
});
const wanted = (part: string): boolean => positionals.length === 0 || positionals.includes(part);
const seeds = (times: number): number[] =>
  Array.from({ length: times * Number(values.seeds) }, (_, at) => Number(values.from) + at);

const samples: Record<string, TrainOptions> = {
  'ames.csv': { target: 'Sale_Price' },
  'churn.csv': { target: 'churn' },
  'claims.csv': { target: 'loss' },
  'clicks.csv': { target: 'click' },
  'concrete.csv': { target: 'compressive_strength' },
  'credit.csv': { target: 'Status' },
  'penguins.csv': { target: 'species' },
  'sample_libsvm_data.txt': { target: 'label' },
};

/** One file for each source, without the columns that are known to leak. */
const references: Record<string, TrainOptions> = {
  'adult.csv': { target: 'income' },
  'allstate-train-1000-coded.csv': { target: 'lossSorted' },
  'auto-claims.csv': { target: 'PAID' },
  'avazu-train-9999.csv': { target: 'click' },
  'california-housing.csv': { target: 'median_house_value' },
  'churn-bigml-80.csv': { target: 'Churn' },
  'diamonds.csv': { target: 'price' },
  'insurance.csv': { target: 'expenses' },
  'kidney_disease.csv': { target: 'classification' },
  'online_shoppers_intention.csv': { target: 'Revenue' },
  'penguins_raw.csv': { target: 'Species' },
  'sao-paulo-traffic.csv': { target: 'Slowness in traffic (%)' },
  'titanic3.csv': { target: 'survived', drop: ['boat', 'body'] },
};

async function seedsWhere(holds: (seed: number) => Promise<boolean>, tried: number[]): Promise<number[]> {
  const found: number[] = [];
  for (const seed of tried) if (await holds(seed)) found.push(seed);
  return found;
}

if (wanted('planted')) {
  for (const [kind, caught] of Object.entries(planted)) {
    if (!new RegExp(values.kind).test(kind)) continue;
    const missed = await seedsWhere(async (seed) => !(await caught(seed)), seeds(1));
    console.log(`${kind}: caught ${seeds(1).length - missed.length} of ${seeds(1).length}; missed [${missed}]`);
  }
}
if (wanted('noise')) {
  const claimed = await seedsWhere(claimsOnNoise, seeds(10));
  console.log(`noise called better than the baseline: ${claimed.length} of ${seeds(10).length}`);
}
if (wanted('sound')) {
  const warned = await seedsWhere(async (seed) => {
    const warnings = await soundWarnings(seed);
    for (const { text } of warnings) console.log(`  seed ${seed}: ${text}`);
    return warnings.length > 0;
  }, seeds(2));
  console.log(`sound generated tables with a warning: ${warned.length} of ${seeds(2).length}`);
}
if (wanted('real')) {
  const tables = [
    ...Object.entries(samples).map(([name, options]) => ({ name, options, path: samplePath(name) })),
    ...Object.entries(hasShared ? references : {}).map(([name, options]) => ({
      name,
      options,
      path: sharedPath(`datasets/${name}`),
    })),
  ];
  let warned = 0;
  for (const { name, options, path } of tables) {
    const { report } = await train(readFileSync(path), { ...options, read: { name } });
    const warnings = report.checklist.flatMap(({ notices }) => notices.filter(({ level }) => level === 'warning'));
    for (const { text } of warnings) console.log(`  ${name}: ${text}`);
    if (warnings.length > 0) warned++;
  }
  console.log(`real tables with a warning: ${warned} of ${tables.length}`);
}
