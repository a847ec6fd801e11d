import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { max } from 'd3-array';
import { alternate, type Measure } from '../speed/measure';
import { python } from '../speed/peers';
import { figure, judged, printHead, printRow } from '../speed/report';
import { numbersShape } from '../speed/shapeTables';
import { cached, cacheFolder } from '../speed/tables';
import type { Session } from '../speed/training';

const script = fileURLToPath(new URL('contributions_peer.py', import.meta.url));
const builtLibrary = new URL('../../dist/library/node.js', import.meta.url).href;
const explainedRows = 2000;
const threads = 2;

/** The built library's SHAP values against XGBoost's, for the same trees and rows. */
export async function againstContributions({ repeats }: Pick<Session, 'repeats'>): Promise<void> {
  const { explain, loadModel, predict, readTable }: typeof import('../../src/node') = await import(builtLibrary);
  const { name, train, target } = numbersShape(400_000, 30);
  const modelPath = join(cacheFolder, 'shap-xgboost.json');
  const peer = (work: string, table: string): string =>
    execFileSync(python(), [script, work, table, target, modelPath], { encoding: 'utf8', maxBuffer: 2 ** 26 });
  if (!existsSync(modelPath)) peer('train', train);
  const slice = cached('shap-rows.csv', () => readFileSync(train, 'utf8').split('\n', 1 + explainedRows));
  const [model, table] = [await loadModel(readFileSync(modelPath)), await readTable(readFileSync(slice))];

  const found: Record<'ours' | 'theirs', (number | null)[]> = { ours: [], theirs: [] };
  const timed = (work: () => Promise<unknown>) => async (): Promise<Measure> => {
    const started = performance.now();
    await work();
    return { seconds: (performance.now() - started) / 1000 };
  };
  const [values, reasons, xgboost] = await alternate(
    [
      timed(async () => {
        found.ours = (await explain(model, table, { threads })).outputs[0].values.flat();
      }),
      timed(() => predict(model, table, { threads, reasons: 3 })),
      async () => {
        const answer: { seconds: number; values: number[][] } = JSON.parse(peer('explain', slice));
        found.theirs = answer.values.flat();
        return { seconds: answer.seconds };
      },
    ],
    repeats,
  );
  if (found.ours.length !== found.theirs.length) throw new Error('The two gave different numbers of values.');
  const gap = max(found.ours, (value, at) => Math.abs(Number(value) - Number(found.theirs[at])));

  printHead(
    `SHAP values of ${figure(explainedRows)} rows, 500 trees, two threads`,
    ...[
      'table',
      'Boostlab, s',
      'XGBoost, s',
      'ratio (≤ 0.5)',
      'largest difference (≤ 0.0001)',
      'three reasons a row, s',
    ],
  );
  printRow(
    ...[name, figure(values.seconds), figure(xgboost.seconds)],
    judged('SHAP against XGBoost', values.seconds / xgboost.seconds, { atMost: 0.5 }),
    judged("SHAP's difference from XGBoost", gap, { atMost: 1e-4 }),
    figure(reasons.seconds),
  );
}
