import type { Input } from '../../data/features/types';
import type { LinkName } from '../../losses/links';
import { type Notice, Refusal } from '../../messages';
import { exposureOf } from '../../model/exposure';
import type { Model } from '../../model/types';
import { quoted, whole } from '../../wording';
import { checkExportable, differs, spellingNotices } from '../cells';
import type { ExportOptions } from '../types';
import { type Dialect, dialects, literal, type Step } from './dialects';
import { featureSteps, joined } from './features';
import { treeExpression } from './trees';

/** Trees are added up in at most this many columns, and in at least this many trees to a column. */
const maxSums = 400;
const leastTreesPerSum = 10;

/** The steps from features to `s<output>`. */
function scoreSteps({ start, rounds, roundsInUse, pipeline }: Model, sql: Dialect): Step[] {
  const used = rounds.slice(0, roundsInUse);
  const exposure = exposureOf(pipeline);
  const offset = exposure < 0 ? '' : ` + ln(f${exposure})`;
  const size = Math.max(leastTreesPerSum, Math.ceil((used.length * start.length) / maxSums));
  const sums = start.map((constant, output): Step => {
    const terms = [sql.double(literal(constant)) + offset, ...used.map((trees) => treeExpression(trees[output], sql))];
    return Array.from({ length: Math.ceil(terms.length / size) }, (_, part) => [
      `t${output}_${part}`,
      joined(terms.slice(part * size, (part + 1) * size), '\n  + '),
    ]);
  });
  return [
    sums.flat(),
    sums.map((parts, output) => [
      `s${output}`,
      joined(
        parts.map(([name]) => name),
        ' + ',
      ),
    ]),
  ];
}

/** The steps from scores to `p<class>`, or to `p0` for a number. */
function responseSteps({ link, start }: Model, sql: Dialect): Step[] {
  // PostgreSQL raises an error where exp() leaves the range of a double.
  const exp = (power: string): string => `exp(${sql.greatest}(-700, ${sql.least}(700, ${power})))`;
  const sigmoids = (score: string): Step[] => [
    [
      ['p0', `1 / (1 + ${exp(score)})`],
      ['p1', `1 / (1 + ${exp(`-${score}`)})`],
    ],
  ];
  const each = (letter: string, expression: (output: number) => string): Step =>
    start.map((_, output) => [`${letter}${output}`, expression(output)]);
  const all = (letter: string): string[] => start.map((_, output) => `${letter}${output}`);
  const byLink: Record<LinkName, () => Step[]> = {
    identity: () => [[['p0', 's0']]],
    log: () => [[['p0', exp('s0')]]],
    logit: () => sigmoids('s0'),
    halfLogit: () => sigmoids('2 * s0'),
    softmax: () => [
      [...each('s', (output) => `s${output}`), ['highest', `${sql.greatest}(${all('s').join(', ')})`]],
      each('e', (output) => exp(`s${output} - highest`)),
      [...each('e', (output) => `e${output}`), ['total', joined(all('e'), ' + ')]],
      [
        ...each('p', (output) => `e${output} / total`),
        [
          'best',
          `CASE ${all('e')
            .map((value, output) => `WHEN ${value} = 1 THEN ${output}`)
            .join(' ')} END`,
        ],
      ],
    ],
  };
  return byLink[link]();
}

function predictionOf({ task, classes, decision: { positiveClass, threshold } }: Model, sql: Dialect): string {
  const names = classes.map(sql.text);
  if (task === 'regression') return 'p0';
  if (task === 'multiclass')
    return `CASE best ${names.map((name, index) => `WHEN ${index} THEN ${name}`).join(' ')} END`;
  return `CASE WHEN p${positiveClass} > ${literal(threshold)} THEN ${names[positiveClass]} ELSE ${names[1 - positiveClass]} END`;
}

/** The columns of `boostlab predict`. SQL ignores letter case, so a name that is taken in any case gets a number. */
function answersOf(model: Model, sql: Dialect): Step {
  const own = [
    ...cellsTaken(model).map(({ column }) => column),
    ...(model.origin.reading?.fields ?? []).map(({ name }) => name),
  ];
  const taken = new Set(own.map((name) => name.toLowerCase()));
  const answers: Step = [
    ['prediction', predictionOf(model, sql)],
    ...model.classes.map((label, index): Step[0] => [`probability_${label}`, `p${index}`]),
  ];
  return answers.map(([name, expression]) => {
    let free = name;
    for (let copy = 2; taken.has(free.toLowerCase()); copy++) free = `${name}_${copy}`;
    taken.add(free.toLowerCase());
    return [sql.name(free), expression];
  });
}

function cellsTaken({ pipeline: { inputs, formulas } }: Model): Pick<Input, 'kind' | 'column'>[] {
  const all = inputs.flatMap(({ kind, column }) => {
    const reads = formulas?.find(({ name }) => name === column)?.reads;
    return reads?.map((source) => ({ kind: source.type, column: source.column })) ?? { kind, column };
  });
  return [...new Map(all.map((one) => [`${one.kind} ${one.column}`, one])).values()];
}

/** One SELECT that gives a table's columns and then the model's answers. docs/exchange.md describes what it takes. */
export function toSql(
  model: Model,
  { dialect = 'sqlite', table = 'input' }: ExportOptions,
): { content: string; notices: Notice[] } {
  checkExportable(model, 'SQL');
  const sql = dialects[dialect];
  const parts = table.split('.');
  if (parts.includes(''))
    throw new Refusal('badOption', `${quoted(table)} is no table's name. Use one like "input" or "sales.orders".`);
  const { steps: first, rejects } = featureSteps(model, sql);
  const later = [...scoreSteps(model, sql), ...responseSteps(model, sql)];
  const steps = [...first, ...later.map((step): Step => (rejects ? [...step, ['usable', 'usable']] : step))];
  if (steps.some(({ length }) => length > sql.maxColumns)) {
    throw new Refusal(
      'cannotExport',
      `This model has more features than the ${whole(sql.maxColumns)} columns that ${dialect} allows in a query. Use the duckdb or spark dialect, or fewer features.`,
    );
  }
  const answers = answersOf(model, sql).map(([name, value]): Step[0] => [
    name,
    rejects ? `CASE WHEN usable = 1 THEN ${value} END` : value,
  ]);
  const notices = spellingNotices(model, cellsTaken(model));
  if (rejects)
    notices.push(
      differs(
        'This model drops or refuses some rows with a blank, an unseen level or no exposure. The query keeps such a row, and gives it NULL.',
      ),
    );
  return { content: `${sql.select({ table: parts.map(sql.name).join('.'), steps, answers })}\n`, notices };
}
