// npm run bench -- [PART...] [TABLE...] [--repeats N] [--no-build]
// Times the production build beside its peers, and prints Markdown for docs/performance.md.
import { execFileSync, execSync } from 'node:child_process';
import { cpus, totalmem } from 'node:os';
import { parseArgs } from 'node:util';
import { fileToFile } from '../scoring/scoring';
import { againstContributions } from '../shap/contributions';
import { explainScreen } from '../shap/explainScreen';
import { serveApp, Tab } from './browser';
import { firstVisit, scrubbing } from './page';
import { python } from './peers';
import { misses } from './report';
import { everyShape, shapeMakers, sparseScaling } from './shapes';
import { beats } from './stage';
import { type BenchTable, claimsTable, denseTable, realFolder, realTable } from './tables';
import { againstNative, againstNpm, againstSpark, fileToModel, reading, type Session, scaling } from './training';

const parts = {
  train: againstNative,
  npm: againstNpm,
  spark: againstSpark,
  read: reading,
  command: fileToModel,
  shapes: (session: Session) => everyShape(session, chosen(shapeMakers)),
  score: fileToFile,
  shap: againstContributions,
  explain: explainScreen,
  scale: scaling,
  filled: sparseScaling,
  scrub: scrubbing,
  stage: beats,
  visit: firstVisit,
};

const tableMakers: Record<string, () => BenchTable | undefined> = {
  dense: () => denseTable(500_000),
  claims: claimsTable,
  adult: () => realTable('adult', { target: 'income', positive: '>50K' }),
  diamonds: () => realTable('diamonds', { target: 'price' }),
};

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { repeats: { type: 'string', default: '3' }, 'no-build': { type: 'boolean' } },
});
const repeats = Number(values.repeats);
const known = [...Object.keys(parts), ...Object.keys(tableMakers), ...Object.keys(shapeMakers)];
if (positionals.some((word) => !known.includes(word)) || !Number.isInteger(repeats) || repeats < 1) {
  console.error(`Name any of ${known.join(', ')}; --repeats takes a whole number from 1.`);
  process.exit(2);
}

/** Those named on the command line, or else all. */
function chosen<Value>(all: Record<string, Value>): [string, Value][] {
  const named = Object.entries(all).filter(([name]) => positionals.includes(name));
  return named.length > 0 ? named : Object.entries(all);
}

const skipped = new Set<string>();

function tables(): BenchTable[] {
  return chosen(tableMakers).flatMap(([name, make]) => {
    const table = make();
    if (!table) skipped.add(`${name}.csv is not in ${realFolder}; set BENCH_DATA to its folder`);
    return table ?? [];
  });
}

async function describeMachine(): Promise<string> {
  const { browser } = await Tab.open();
  await browser.close();
  const script = `import lightgbm as l, xgboost as x, pandas as p, pyspark as s
print(f"LightGBM {l.__version__}, XGBoost {x.__version__}, pandas {p.__version__}, Spark {s.__version__}", end="")`;
  const machine = `${cpus()[0].model}, ${cpus().length} cores, ${Math.round(totalmem() / 2 ** 30)} GB`;
  const software = `Chromium ${browser.version()}, Node ${process.versions.node}, ${execFileSync(python(), ['-c', script])}`;
  return `${machine}. ${software}. Medians of ${repeats} alternating runs; of up to ${3 * repeats} where they are short.`;
}

if (!values['no-build']) execSync('npm run build', { stdio: 'pipe' });
const url = await serveApp();
console.log(await describeMachine());
const failures: string[] = [];
for (const [name, part] of chosen(parts)) {
  await part({ url, repeats, tables }).catch((error) => failures.push(`${name}: ${error.message}`));
}
for (const [title, lines] of Object.entries({ Skipped: [...skipped], Missed: misses, Failed: failures })) {
  if (lines.length > 0) console.log(`\n${title}:\n\n${lines.map((line) => `- ${line}`).join('\n')}`);
}
process.exit(misses.length + failures.length > 0 ? 1 : 0);
