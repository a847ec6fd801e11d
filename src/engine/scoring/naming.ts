import { mean } from 'd3-array';
import { applyPipeline } from '../data/features/apply';
import { columnsFor } from '../data/features/inputs';
import { labelsOf, matchLevels } from '../data/features/labels';
import { describeFeatures } from '../data/features/slots';
import { assumedOrder, withLevelsOf } from '../data/features/unnamed';
import { findColumn, numbersOf } from '../data/table/columns';
import { gatherRows } from '../data/table/sparse';
import type { Column, Table } from '../data/table/types';
import { type Notice, Refusal } from '../messages';
import { predictScores } from '../model/predict';
import type { Model } from '../model/types';
import { sampleRows, seededRandom } from '../random';
import { listed, quoted } from '../wording';
import { type Answers, answersFrom } from './answers';

// Other programs' files lack some names: always the target's, often those of classes, levels or columns.

const rowsJudged = 5000;

/** How many standard errors above chance a column must follow the predictions, to be taken for the target. */
const leastEvidence = 3;

function lacks({ origin }: Model, what: 'columns' | 'target' | 'classes'): boolean {
  return origin.unnamed?.includes(what) ?? false;
}

function noted(model: Model, notices: Notice[], named: string[] = []): Model {
  const unnamed = model.origin.unnamed?.filter((what) => !named.includes(what));
  return { ...model, origin: { ...model.origin, unnamed, notices: [...model.origin.notices, ...notices] } };
}

/** The model reading these columns, one for each input, with the levels that they supply. */
function reading(model: Model, table: Table, columns: Column[]): Model {
  const inputs = model.pipeline.inputs.map((input, slot) => {
    const renamed = { ...input, column: columns[slot].name };
    return renamed.kind === 'category' ? withLevelsOf(renamed, columns[slot], table) : renamed;
  });
  const notices = assumedOrder(model.pipeline.inputs, inputs, table);
  const features = inputs.map(({ column }) => column);
  const categorical = inputs.flatMap((input) => (input.kind === 'category' && input.numeric ? input.column : []));
  const pipeline = { ...model.pipeline, inputs, features: describeFeatures(inputs, model.pipeline.stages) };
  return noted({ ...model, pipeline, problem: { ...model.problem, features, categorical } }, notices, ['columns']);
}

function correlation(first: number[], second: number[]): number {
  const [a, b] = [first, second].map((values) => {
    const centre = mean(values) ?? 0;
    return values.map((value) => value - centre);
  });
  const dot = (x: number[], y: number[]): number => x.reduce((sum, value, at) => sum + value * y[at], 0);
  return dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;
}

interface Candidate {
  column: Column;
  /** The higher, the better the model predicts the column. */
  fit: number;
  isLikely: boolean;
  classes: string[];
}

function asNumber(column: Column, rows: Int32Array, { predicted }: Answers): Candidate | undefined {
  if (column.type !== 'number') return undefined;
  const values = gatherRows(numbersOf(column), rows);
  const filled = [...rows.keys()].filter((at) => Number.isFinite(values[at]));
  const [actual, guessed] = [filled.map((at) => values[at]), filled.map((at) => predicted[at])];
  const centre = mean(actual) ?? 0;
  const fit =
    1 - Number(mean(actual, (y, at) => (y - guessed[at]) ** 2)) / Number(mean(actual, (y) => (y - centre) ** 2));
  const isLikely = fit > -1 && correlation(actual, guessed) * Math.sqrt(filled.length) > leastEvidence;
  return { column, fit, isLikely, classes: [] };
}

/** Each unnamed class takes the label that its probability follows best. Failing that, labels go in sorted order. */
function asClasses(model: Model, column: Column, rows: Int32Array, { probabilities }: Answers): Candidate | undefined {
  const labels = labelsOf(column);
  const { codes, levels, numeric } = labels;
  if (levels.length > model.classes.length || levels.length === 0) return undefined;
  const own = matchLevels(labels, model.classes);
  const areOwn = !own.includes(-1);
  if (!areOwn && !(lacks(model, 'classes') && levels.length === model.classes.length)) return undefined;
  const follows = levels.map((_, code) => {
    const holds = Array.from(rows, (row) => Number(codes[row] === code));
    return probabilities.map((chances) => correlation(holds, [...chances]));
  });
  const closest = follows.map((byClass) => byClass.indexOf(Math.max(...byClass)));
  const sorted = numeric ? levels.toSorted((a, b) => Number(a) - Number(b)) : levels.toSorted();
  const usual = new Set(closest).size === levels.length ? closest : levels.map((level) => sorted.indexOf(level));
  const classOf = areOwn ? own : usual;
  const fit = mean(follows, (byClass, code) => byClass[classOf[code]]) ?? 0;
  const classes = areOwn ? model.classes : model.classes.map((_, index) => levels[classOf.indexOf(index)]);
  return { column, fit, isLikely: fit * Math.sqrt(rows.length) > leastEvidence, classes };
}

function candidatesAmong(model: Model, table: Table, columns: Column[]): Candidate[] {
  const rows = sampleRows(
    new Int32Array(table.rowCount).map((_, row) => row),
    rowsJudged,
    seededRandom(0),
  );
  const answers = answersFrom(model, predictScores(model, applyPipeline(model.pipeline, table).matrix, { rows }));
  return columns.flatMap(
    (column) =>
      (model.task === 'regression' ? asNumber(column, rows, answers) : asClasses(model, column, rows, answers)) ?? [],
  );
}

function likeliest<Found extends Candidate>(candidates: Found[]): Found | undefined {
  return candidates.filter(({ isLikely }) => isLikely).sort((a, b) => b.fit - a.fit)[0];
}

function orUndefined<Result>(attempt: () => Result): Result | undefined {
  try {
    return attempt();
  } catch (error) {
    if (error instanceof Refusal) return undefined;
    throw error;
  }
}

/** For a model trained on an array: the table's columns in order, but for a target that is given, first or last. */
function byPosition(model: Model, table: Table, target: Column | undefined): Model {
  const {
    columns,
    reading: { fileName },
  } = table;
  const without = (left: Column | undefined): Column[] => columns.filter((column) => column !== left);
  const spare = without(target).length - model.pipeline.inputs.length;
  const tried = (column: Column): Candidate[] =>
    orUndefined(() => candidatesAmong(reading(model, table, without(column)), table, [column])) ?? [];
  const left =
    spare === 1 && !target ? likeliest([columns[0], columns[columns.length - 1]].flatMap(tried))?.column : target;
  if (without(left).length !== model.pipeline.inputs.length) {
    throw new Refusal(
      'featuresAbsent',
      `The model does not name its ${model.pipeline.inputs.length} columns, and those of ${fileName} cannot be matched by position. Keep only the features, in their training order, and the target; or name them ${listed(model.problem.features, 3)}.`,
    );
  }
  const named = reading(model, table, without(left));
  const text = `The model does not name its columns, so they are taken in the order of ${fileName}: ${listed(named.problem.features.map(quoted))}. Check that training had this order.`;
  return noted(named, [{ code: 'matchedByPosition', level: 'warning', text }]);
}

/** The model with the column and level names that the table supplies. One that lacks none is returned as it is. */
export function withFeatureNames(model: Model, table: Table, target?: Column): Model {
  const { inputs } = model.pipeline;
  if (!model.origin.unnamed?.length && !inputs.some((input) => input.kind === 'category' && input.unnamed))
    return model;
  const columns = lacks(model, 'columns') ? orUndefined(() => columnsFor(inputs, table)) : columnsFor(inputs, table);
  return columns ? reading(model, table, columns) : byPosition(model, table, target);
}

/** Also names the target and the classes. The target is `chosen`, or else the other column that the model predicts best. */
export function withAllNames(given: Model, table: Table, chosen?: string): Model {
  const target = chosen === undefined ? undefined : findColumn(table, chosen);
  const model = withFeatureNames(given, table, target);
  if (!lacks(model, 'target')) return model;
  const features = new Set(model.problem.features);
  const others = table.columns.filter(({ name }) => !features.has(name));
  const candidates = candidatesAmong(model, table, target ? others.filter((column) => column === target) : others);
  const found = target
    ? candidates[0]
    : (likeliest(candidates) ?? candidates.find(({ column }) => column.name === model.problem.target));
  if (!found) {
    const wanted = model.task === 'regression' ? 'numbers' : `${model.classes.length} classes`;
    throw new Refusal(
      'unknownColumn',
      target
        ? `${quoted(target.name)} cannot be the target: the model predicts ${wanted}, from other columns. Choose another.`
        : `The model does not name its target, and no other column of ${table.reading.fileName} holds ${wanted} that follow its predictions. Call that column ${quoted(model.problem.target)}, or import the model with --data and --target.`,
    );
  }
  const { column, classes } = found;
  const order =
    classes === model.classes || classes.length === 0
      ? ''
      : `, and its classes 0 to ${classes.length - 1} to be ${listed(classes.map(quoted), 12)}`;
  const text = `The target is taken to be ${quoted(column.name)}${order}.`;
  const kept = model.origin.notices.filter(({ code }) => code !== 'namesAbsent');
  const named = {
    ...model,
    classes,
    problem: { ...model.problem, target: column.name },
    origin: { ...model.origin, notices: kept },
  };
  return noted(named, [{ code: 'namesFromData', level: 'info', text }], ['target', 'classes']);
}
