import type { RowPathStep, SlotValue } from '../../../../engine/data/features/rowTrace';
import { recipes } from '../../../../engine/recipes';
import { counted } from '../../../../engine/wording';
import type { RowPassage } from '../../../../workers/endpoints/spark';
import type { RunSummary } from '../../../../workers/summaries';
import { formatValue } from '../../../shared/charts/format';

export interface Entry {
  name: string;
  text: string;
  /** Whether the box left the value alone, changed it, or made a new column of it. */
  effect: 'kept' | 'changed' | 'made';
}

/** One box of the pipeline picture. */
export interface PipelineStep {
  title: string;
  purpose: string;
  entries: Entry[];
  drops?: boolean;
}

const LISTED_NUMBERS = 6;

const fillNames = { mean: 'mean', median: 'median', mode: 'most frequent value', dropRows: 'value' };

function valueText(value: number): string {
  return Number.isNaN(value) ? 'blank' : formatValue(value);
}

function vectorText(values: number[]): string {
  const listed = values.slice(0, LISTED_NUMBERS).map((value) => valueText(value).replaceAll(',', ''));
  return `[${listed.join(', ')}${values.length > LISTED_NUMBERS ? ', …' : ''}]`;
}

function made(name: string, text: string): Entry {
  return { name, text, effect: 'made' };
}

function isChanged({ cells, inputs, steps }: RowPassage, step: number, { input, value }: SlotValue): boolean {
  if (step === 0) return inputs[input].kind !== 'number' && (cells[input] !== '' || !Number.isNaN(value));
  return !Object.is(steps[step - 1].slots.find((slot) => slot.input === input)?.value, value);
}

/** The inputs to follow, at most `limit`: blank ones first, then by turns those that a step changes and the rest. */
export function followedInputs(passage: RowPassage, limit: number): Set<number> {
  const all = passage.inputs.map((_, input) => input);
  const blank = all.filter((input) => passage.cells[input] === '');
  const byStep = passage.steps.map(({ slots }, step) =>
    slots.filter((slot) => isChanged(passage, step, slot)).map(({ input }) => input),
  );
  const numbers = all.filter((input) => passage.inputs[input].kind === 'number');
  const queues = [blank, ...byStep, numbers, all];
  const byTurns = all.slice(0, limit).flatMap((turn) => queues.flatMap((queue) => queue[turn] ?? []));
  return new Set([...new Set(byTurns)].slice(0, limit));
}

function describeStep(kind: RowPathStep['kind'], { inputs }: RowPassage, run: RunSummary): [string, string] {
  switch (kind) {
    case 'inputs': {
      const dates = inputs.some((input) => input.kind === 'date') ? ' A date becomes its parts.' : '';
      if (!inputs.some((input) => input.kind === 'category')) return ['Date parts', dates.trim()];
      return recipes[run.recipe].matchesMllib
        ? ['StringIndexer', `Numbers each text column's levels, the most frequent first.${dates}`]
        : ['Category codes', `Numbers each category's levels; rare ones share a code.${dates}`];
    }
    case 'imputer':
      return ['Imputer', `Fills a blank number with the training ${fillNames[run.settings.imputer]}.`];
    case 'dropMissing':
      return ['dropna', 'Drops each row that has a blank number.'];
    case 'vectorIndexer':
      return ['VectorIndexer', 'Turns a number with few distinct values into a category.'];
    case 'standardScaler':
      return [
        'StandardScaler',
        'Divides each number by its standard deviation. Their order stays, so the cuts part the same rows.',
      ];
    case 'minMaxScaler':
      return ['MinMaxScaler', "Maps each number's training range onto a fixed one. Their order stays."];
    case 'bucketizer':
      return ['Bucketizer', 'Turns a number into the category of the range that it falls in.'];
    case 'normalizer':
      return ['Normalizer', 'Divides the row by its own length, which mixes the features.'];
    case 'oneHot':
      return ['OneHotEncoder', 'Gives each level a slot that is 0 or 1.'];
  }
}

function modelSteps({ outcome }: RowPassage, run: RunSummary): PipelineStep[] {
  if (!outcome) return [];
  const { trees, scores, response, prediction, leaves } = outcome;
  const { matchesMllib } = recipes[run.recipe];
  const purpose = `Adds up one leaf from each of ${counted(trees, 'tree')}.`;
  const reached = matchesMllib ? [made('leafCol', vectorText(leaves))] : [];
  const predicted = made('prediction', valueText(prediction));
  if (run.task === 'regression') {
    return [{ title: matchesMllib ? 'GBTRegressor' : 'Trees', purpose, entries: [...reached, predicted] }];
  }
  const raw = matchesMllib
    ? made('rawPrediction', vectorText([-scores[0], scores[0]]))
    : made('score', vectorText(scores));
  return [
    {
      title: matchesMllib ? 'GBTClassifier' : 'Trees',
      purpose,
      entries: [...reached, raw, made('probability', vectorText(response)), predicted],
    },
    {
      title: matchesMllib ? 'IndexToString' : 'Class name',
      purpose: 'Turns the predicted index back into a label.',
      entries: [made(run.problem.target, run.classes[prediction])],
    },
  ];
}

/** The boxes that a row passes, from its cells to its prediction. */
export function stepsOf(passage: RowPassage, run: RunSummary, followed: Set<number>): PipelineStep[] {
  const { cells, inputs, steps } = passage;
  const cellEntries = new Map(
    inputs.flatMap(({ column }, input): [string, Entry][] =>
      followed.has(input) ? [[column, { name: column, text: cells[input] || 'blank', effect: 'kept' }]] : [],
    ),
  );
  const boxes: PipelineStep[] = [
    { title: 'Cells', purpose: 'As read from the file.', entries: [...cellEntries.values()] },
  ];
  for (const [step, { kind, slots, drops }] of steps.entries()) {
    if (kind === 'inputs' && inputs.every((input) => input.kind === 'number')) continue;
    const [title, purpose] = describeStep(kind, passage, run);
    const entries = slots
      .filter(({ input }) => followed.has(input))
      .map(
        (slot): Entry => ({
          name: slot.name,
          text: valueText(slot.value),
          effect: isChanged(passage, step, slot) ? 'changed' : 'kept',
        }),
      );
    boxes.push({ title, purpose, entries, drops });
  }
  // Spark's last stages work on the vector, so it is assembled before them.
  const onColumns = steps.filter(
    ({ kind }) => !['vectorIndexer', 'standardScaler', 'minMaxScaler', 'normalizer'].includes(kind),
  );
  const { slots, drops } = onColumns[onColumns.length - 1];
  if (recipes[run.recipe].matchesMllib && !drops) {
    boxes.splice(boxes.length - (steps.length - onColumns.length), 0, {
      title: 'VectorAssembler',
      purpose: `Puts ${counted(slots.length, 'number')} in one vector, from feature 0 on.`,
      entries: [made('features', vectorText(slots.map(({ value }) => value)))],
    });
  }
  return [...boxes, ...modelSteps(passage, run)];
}
