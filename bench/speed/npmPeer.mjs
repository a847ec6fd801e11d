// Trains with one npm package for each line of input, and prints the time and the trees kept. See Peer in peers.ts.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

const [folder, name, path, target] = process.argv.slice(2);
const require = createRequire(join(folder, 'index.js'));
const text = readFileSync(path, 'utf8');

// The packages fetch their WebAssembly by its path, which Node's own fetch refuses.
globalThis.fetch = async (file) =>
  new Response(readFileSync(file), { headers: { 'Content-Type': 'application/wasm' } });

const trainers = {
  /** It takes no settings and only CSV text: depth 6, rate 0.1, and early stopping on a tenth of the rows. */
  async 'ydf-training'() {
    const ydf = await require(name)();
    // It reads a class only from text.
    const named = text.replace(/,([01])$/gm, ',class$1');
    return () => {
      const model = new ydf.GradientBoostedTreesLearner(target, 'CLASSIFICATION').train(named);
      const trees = Number(model.describe().match(/Number of trees: (\d+)/)[1]);
      model.unload();
      return trees;
    };
  },
  async 'ml-xgboost'() {
    const XGBoost = await require(name);
    const [, ...lines] = text.trimEnd().split('\n');
    const rows = lines.map((line) => line.split(',').map(Number));
    const labels = rows.map((row) => row.pop());
    return () => {
      const booster = new XGBoost({ objective: 'binary:logistic', max_depth: 6, subsample: 1, iterations: 100 });
      booster.train(rows, labels);
      booster.free();
      return 100;
    };
  },
};

const train = await trainers[name]();
console.log('{}');
for await (const _ of createInterface({ input: process.stdin })) {
  const started = performance.now();
  const trees = train();
  console.log(JSON.stringify({ seconds: (performance.now() - started) / 1000, trees }));
}
