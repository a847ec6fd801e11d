import type { Command } from 'commander';
import { type Evaluation, evaluate, Refusal, type Segment, type Stakes } from '../../node';
import { checklistLines } from '../checklist';
import { fileSource, readModelFile } from '../files';
import { print, printNotices } from '../output';
import { addReadFlags, type ReadFlags, readOptionsFrom } from '../readOptions';

interface EvaluateFlags extends ReadFlags {
  json?: boolean;
  worth?: string;
  cost?: string;
  by?: string;
}

const short = (value: number): string => (Number.isNaN(value) ? 'n/a' : String(Number(value.toPrecision(6))));

function stakesFrom({ worth, cost }: EvaluateFlags): Stakes | undefined {
  if (worth === undefined && cost === undefined) return undefined;
  if ([worth, cost].every((amount) => amount?.trim() && Number(amount) >= 0))
    return { worth: Number(worth), cost: Number(cost) };
  throw new Refusal(
    'badOption',
    '--worth and --cost go together, each with an amount from 0, such as --worth 100 --cost 12.5.',
  );
}

function segmentLines(title: string, segments: Segment[] = []): string[] {
  const lines = segments.map(
    ({ column, label, rows, actual, expected }) =>
      `  ${column} ${label}: actual ${short(actual)}, expected ${short(expected)}, rows ${rows}`,
  );
  return lines.length > 0 ? [title, ...lines.map((line) => line.replace(/\p{Cc}/gu, '\ufffd'))] : [];
}

function describe({ rows, metrics, ranking, deviance, percentageError, range, ...rest }: Evaluation): string[] {
  const figures = {
    ...metrics,
    ...(deviance && { [deviance.label]: deviance.value }),
    ...(percentageError && { mape: percentageError.mean }),
    ...(range && {
      [`share within ${100 * range.level}% ranges`]: range.covered,
      'their median width': range.medianWidth,
    }),
    ...(ranking && { gini: ranking.gini, 'lift in the top decile': ranking.deciles[0].lift }),
    ...(ranking?.profit && {
      'best threshold': ranking.profit.best.threshold,
      'share of rows above it': ranking.profit.best.share,
      'profit on these rows': ranking.profit.best.profit,
    }),
  };
  return [
    `Rows: ${rows.toLocaleString('en')}`,
    ...Object.entries(figures).map(([name, value]) => `${name}: ${short(value)}`),
    ...segmentLines('Actual against expected', rest.segments),
    ...segmentLines('Worst segments', rest.worstSegments),
    ...checklistLines(rest.checklist),
  ];
}

async function run(modelPath: string, path: string, flags: EvaluateFlags): Promise<void> {
  const options = { stakes: stakesFrom(flags), by: flags.by, read: readOptionsFrom(flags) };
  const result = await evaluate(await readModelFile(modelPath), await fileSource(path), options);
  printNotices(result.notices);
  const notices = result.notices.map(({ text }) => text);
  await print(`${flags.json ? JSON.stringify({ ...result, notices }, null, 2) : describe(result).join('\n')}\n`);
}

export function register(program: Command): void {
  const command = program
    .command('evaluate')
    .description('score a model on a file whose target is known, and go through the checklist')
    .argument('<model>', 'a model file')
    .argument('<file>', "a table with the model's features and target")
    .option('--worth <amount>', 'for two classes, what a hit is worth; with --cost, finds the best threshold')
    .option('--cost <amount>', 'what acting on a row costs')
    .option('--by <column>', 'give actual against expected by this column')
    .option('--json', 'print everything as JSON');
  addReadFlags(command).action(run);
}
