import { greatestIndex } from 'd3-array';
import { listed } from '../../../engine/wording';
import type { PermutationView, ShapImportance, TreeImportance } from '../../../workers/endpoints/explain';
import type { RunSummary } from '../../../workers/summaries';
import { formatCount, formatNumber, formatPercent, formatSigned } from '../../shared/charts/format';
import { percentOf } from './pushes';
import { sampledRows } from './wording';

export interface Importances {
  trees: TreeImportance;
  /** These two need the model's rows, and take a moment. */
  permutation: PermutationView | undefined;
  shap: ShapImportance | undefined;
}

export interface Measure {
  name: 'Gain' | 'Splits' | 'Permutation' | 'SHAP';
  /** Its unit, in a few words. */
  unit: string;
  /** By feature; undefined while it is not known. */
  values: number[] | undefined;
  spread?: number[];
  format: (value: number) => string;
}

const partNouns = { test: 'test row', validation: 'validation row', train: 'row' };

/** A rise is shown as a share of the loss, unless there is no loss to speak of. */
function permutationMeasure(view: PermutationView | undefined): Measure {
  const base = { name: 'Permutation', unit: 'rise in loss when shuffled' } as const;
  if (!view || view.loss < 1e-9) return { ...base, values: view?.rise, spread: view?.spread, format: formatSigned };
  const share = (value: number): number => value / view.loss;
  const format = (value: number): string => {
    if (Math.abs(value) < 0.0005) return '0%';
    return value >= 0.1 ? `${formatCount(100 * value)}%` : formatPercent(value);
  };
  return { ...base, values: view.rise.map(share), spread: view.spread.map(share), format };
}

export function measuresOf({ trees, permutation, shap }: Importances): Measure[] {
  return [
    { name: 'Gain', unit: 'share of training gain', values: trees.gain, format: (share) => formatPercent(share) },
    { name: 'Splits', unit: 'times asked about', values: trees.splits, format: formatCount },
    permutationMeasure(permutation),
    {
      name: 'SHAP',
      values: shap?.means,
      ...(shap?.inPercent
        ? { unit: 'typical change', format: percentOf }
        : { unit: 'mean absolute value', format: formatNumber }),
    },
  ];
}

/** Features, the most important first. */
export function ranking(values: number[]): number[] {
  return [...values.keys()].sort((a, b) => values[b] - values[a]);
}

function leaders(run: RunSummary, measures: Measure[]): string {
  const known = measures.filter(({ values }) => values);
  const byLeader = new Map<number, string[]>();
  for (const { name, values = [] } of known) {
    const leader = greatestIndex(values) ?? 0;
    byLeader.set(leader, [...(byLeader.get(leader) ?? []), name === 'SHAP' ? name : name.toLowerCase()]);
  }
  const claims = [...byLeader].map(([feature, names]) => `${run.features[feature].name} leads by ${listed(names)}`);
  return `${claims.join('; ')}.`;
}

/** Below this share of the gain, a feature that does nothing for new rows is not worth a remark. */
const notableGain = 0.05;

function idleFeature(run: RunSummary, { trees, permutation }: Importances): string {
  if (!permutation || permutation.part === 'train') return '';
  const idle = ranking(trees.gain).find(
    (feature) => trees.gain[feature] >= notableGain && permutation.rise[feature] <= permutation.spread[feature],
  );
  if (idle === undefined) return '';
  return ` Here ${run.features[idle].name} earned ${formatPercent(trees.gain[idle])} of the gain, yet shuffling it does no clear harm to held-out rows.`;
}

/** Which feature each measure puts first, and why they need not agree. */
export function importanceSentence(run: RunSummary, importances: Importances): string {
  if (importances.trees.splits.every((count) => count === 0)) {
    return 'No tree in use has a split, so no feature matters to this model.';
  }
  const why =
    'They can disagree because gain and splits record how the trees fitted the training rows, noise included, and favour features with many values; permutation asks what the model needs to be right, and SHAP what moves it, rightly or not.';
  return `${leaders(run, measuresOf(importances))} ${why}${idleFeature(run, importances)}`;
}

/** The rows behind the two measures that need any. */
export function importanceMethod(run: RunSummary, { permutation, shap }: Importances): string {
  const unseen =
    run.members?.outOfFold && permutation?.part === 'validation' ? ', by the members that held them out' : '';
  const shuffled =
    permutation &&
    `Permutation: ${run.lossLabel} on ${sampledRows(permutation, partNouns[permutation.part])}${unseen}, ± the standard deviation of ${permutation.shuffles} shuffles.`;
  const flattering =
    permutation?.part === 'train' &&
    'No rows are held out, so if the model learned from these it also rewards memorising.';
  const classes = run.task === 'multiclass' ? `, averaged over the ${run.classes.length} classes` : '';
  return [shuffled, flattering, shap && `SHAP: ${sampledRows(shap)}${classes}.`].filter(Boolean).join(' ');
}
