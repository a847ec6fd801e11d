import { renderToStaticMarkup } from 'react-dom/server';
import { vi } from 'vitest';
import { trainModel } from '../src/engine/training/train';
import { progressAt } from '../src/ui/screens/boost/steps';
import { summariseRun } from '../src/workers/summaries';
import { requestFor, tableOf } from './training';

// Without a canvas, every letter counts as one em wide.
vi.stubGlobal('document', { createElement: () => ({ getContext: () => null }) });

export const markupOf = renderToStaticMarkup;

/** The words of an element, with one space wherever a tag parts them. */
export function textOf(element) {
  const entities = { quot: '"', '#x27': "'", lt: '<', gt: '>', amp: '&' };
  return markupOf(element)
    .replace(/(\s*<[^>]*>\s*)+/g, ' ')
    .replace(/&([#\w]+);/g, (_, name) => entities[name])
    .trim();
}

/** The mean is 40. Large flats in town are 60 above it. */
export const flats = { size: [1, 2, 1, 2], place: ['far', 'far', 'town', 'town'], y: [0, 10, 50, 100] };

/** What Boost draws for a round of a really trained model, less the dots. */
export async function sceneOf(cells, settings, { recipe = 'standard', round = 1, step = undefined } = {}) {
  const request = requestFor(cells, { l2: 0, learningRate: 0.5, ...settings });
  const spark = recipe === 'spark' && { recipe, settings: { validation: 0, rounds: 2, ...settings } };
  const trained = await trainModel(tableOf(cells), { ...request, ...spark });
  const tree = trained.model.rounds[round - 1]?.[0];
  const run = summariseRun({ id: 1, ...trained }, 'allRounds', 1);
  return { ...trained, run, round, output: 0, tree, timeFeatures: [], progress: progressAt(tree, step) };
}
