import { greatest, max, maxIndex, mean, sum } from 'd3-array';
import type { Dataset } from '../data/features/types';
import { findColumn } from '../data/table/columns';
import type { NumberColumn, Table } from '../data/table/types';
import { measure } from '../evaluation/metrics';
import { outcomesOf } from '../evaluation/outcomes';
import { gainImportance } from '../explanation/importance';
import { predictScores } from '../model/predict';
import type { Model, Tree } from '../model/types';

/** What the case studies quote about the table and the whole model. */
export interface StudyFacts {
  table: { rows: number; target: string; features: number; numbers: number; categories: number };
  /** The category with the most levels, the level that has code 0, and the held-out rows whose level is new. */
  widest?: { name: string; levels: number; commonest: string; unseenRows: number };
  /** The number feature with the most blanks: what fills them, and the mean over every row, held out or not. */
  gappiest?: { name: string; blanks: number; fill: number | undefined; leakyFill: number };
  rowsWithBlanks: number;
  /** `mispaired` is the name that the top share gets when the shares are sorted and the names are not. */
  importance: { top: string; topShare: number; mispaired: string; mispairedShare: number };
  /** The weight of the first and the last tree, and the size of the largest step that each can add. */
  firstTree: { weight: number; largestStep: number };
  lastTree: { weight: number; largestStep: number };
  /** Over every row, held out or not. */
  commonestLabel: string | undefined;
  /** The class that a high score means. */
  highClass: string | undefined;
  /** On the held-out rows, with labels and predictions in each other's place. */
  swappedR2: number | undefined;
  /** On the held-out rows. */
  rocArea: number | undefined;
}

function treeFacts(tree: Tree): StudyFacts['firstTree'] {
  const leaves = tree.value.filter((_, node) => tree.left[node] < 0);
  return { weight: tree.scale, largestStep: tree.scale * Number(max(leaves, Math.abs)) };
}

function importanceFacts(model: Model): StudyFacts['importance'] {
  const shares = gainImportance(model, model.roundsInUse);
  const names = model.pipeline.features.map(({ name }) => name);
  const top = maxIndex(shares);
  // An ascending sort, which is what a plain `sorted` does, puts the top share last.
  const last = shares.length - 1;
  return { top: names[top], topShare: shares[top], mispaired: names[last], mispairedShare: shares[last] };
}

function widestCategory({ pipeline }: Model, table: Table, heldOut: Int32Array): StudyFacts['widest'] {
  const categories = pipeline.inputs.filter((input) => input.kind === 'category');
  const widest = greatest(categories, ({ levels }) => levels.length);
  if (!widest) return undefined;
  const column = findColumn(table, widest.column);
  const seen = new Set([...widest.levels, ...widest.pooled]);
  const levelOf = (row: number): string =>
    'codes' in column ? column.levels[column.codes[row]] : `${column.values[row]}`;
  const unseenRows = sum(heldOut, (row) => Number(!seen.has(levelOf(row))));
  return { name: widest.column, levels: widest.levels.length, commonest: widest.levels[0], unseenRows };
}

function blankFacts({ pipeline }: Model, table: Table): Pick<StudyFacts, 'gappiest' | 'rowsWithBlanks'> {
  const columns = pipeline.inputs.map(({ column }) => findColumn(table, column));
  const hasBlank = new Uint8Array(table.rowCount);
  const blanks = columns.map((column) => {
    let count = 0;
    for (let row = 0; row < table.rowCount; row++) {
      if ('codes' in column ? column.codes[row] >= 0 : !Number.isNaN(column.values[row])) continue;
      hasBlank[row] = 1;
      count++;
    }
    return count;
  });
  const slot = maxIndex(blanks, (count, input) => (pipeline.inputs[input].kind === 'number' ? count : undefined));
  const fills = pipeline.stages.find((stage) => stage.kind === 'imputer')?.fills;
  const column = columns[slot] as NumberColumn | undefined;
  return {
    rowsWithBlanks: sum(hasBlank),
    gappiest: column && {
      ...{ name: column.name, blanks: blanks[slot] },
      ...{ fill: fills?.[slot] ?? undefined, leakyFill: Number(mean(column.values)) },
    },
  };
}

export function studyFacts(model: Model, data: Dataset, table: Table): StudyFacts {
  const { features } = model.pipeline;
  const categories = features.filter(({ levels }) => levels).length;
  const heldOut = data.split.test.length > 0 ? data.split.test : data.split.validation;
  const outcomes = outcomesOf(model, data, heldOut, predictScores(model, data.matrix, { rows: heldOut }));
  const swapped = { ...outcomes, actual: outcomes.predicted, predicted: outcomes.actual };
  return {
    table: {
      ...{ rows: table.rowCount, target: model.problem.target },
      ...{ features: features.length, numbers: features.length - categories, categories },
    },
    widest: widestCategory(model, table, heldOut),
    ...blankFacts(model, table),
    importance: importanceFacts(model),
    firstTree: treeFacts(model.rounds[0][0]),
    lastTree: treeFacts(model.rounds[model.rounds.length - 1][0]),
    commonestLabel: greatest(model.classes, (label) =>
      sum(data.target, (value) => Number(model.classes[value] === label)),
    ),
    highClass: model.classes[1],
    rocArea: model.task === 'binary' ? measure(outcomes, ['rocAuc'], 1).rocAuc : undefined,
    swappedR2: model.task === 'regression' ? measure(swapped, ['r2'], 0).r2 : undefined,
  };
}
