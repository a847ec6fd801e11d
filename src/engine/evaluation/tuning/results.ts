import { csvLines } from '../../scoring/csv';
import { rankedTrials } from '../../settings/search';
import type { Tuning } from '../../settings/tuning';

/** One line per trial, best first: its settings, the mean, the spread and each fold's score. */
export function resultsCsv(tuning: Tuning): string {
  const { axes, metric, folds } = tuning.plan;
  const foldNames = Array.from({ length: folds }, (_, fold) => `fold_${fold + 1}`);
  const records = rankedTrials(tuning).map(({ settings, mean, spread, scores }) =>
    [...axes.map(({ name }) => String(settings[name])), mean, spread, ...scores].map((cell) => cell ?? ''),
  );
  return csvLines([[...axes.map(({ name }) => name), metric, 'spread', ...foldNames], ...records]);
}
