import type { History } from '../../model/types';
import type { TrainingRows } from '../rows';
import type { Learner, LearnerInput, Trainer, TreeSearch } from '../trainer';
import { Centres, centresBytes } from './centres';
import { edgeFinder, edgeFinderBytes } from './edges';
import { entriesBytes } from './entries';
import { Gradients, gradientBytes } from './gradients';
import { histogramBytesNeeded } from './histograms';
import { Searcher, searcherBytes } from './searcher';
import { summariseTarget } from './targetSummary';

/** The model in use ends at the round with the lowest validation loss; the first, of equal ones. */
function patientJudge(patience: number): Learner['judge'] {
  let best = 1;
  return ({ validation }: History) => {
    const round = validation.length - 1;
    if (patience === 0 || validation[round] < validation[best]) best = round;
    return { roundsInUse: best, stop: patience > 0 && round - best >= patience };
  };
}

function createLearner(input: LearnerInput, rows: TrainingRows): Learner {
  const { settings, loss } = input;
  const gradients = new Gradients(input, rows);
  const searcher = new Searcher(input, rows, gradients);
  const centres = loss.centre && new Centres(rows, loss.centre);

  function beginTree(round: number, output: number): TreeSearch {
    return {
      scale: settings.learningRate,
      maxLeaves: settings.maxLeaves,
      shown: gradients.shown,
      rootSums: searcher.beginTree(gradients.quantise(round, output), round, output),
      search: (nodes) => searcher.search(nodes),
      finish(nodes): void {
        if (!centres) return;
        for (const [id, centre] of centres.of(nodes).entries()) nodes[id].sums.value = centre;
        for (const node of nodes) searcher.monotone.hold(node);
      },
      cuts: (node) => searcher.cuts(node),
    };
  }

  const start = loss.start(summariseTarget(rows, centres));
  return { start, notices: [], measure: () => gradients.measure(), beginTree, judge: patientJudge(settings.patience) };
}

/** Histogram Newton boosting. */
export const standardTrainer: Trainer = {
  sumsInRowOrder: false,
  searchesSparse: true,
  needs(input, plan) {
    const { threads, sparse } = plan;
    const { split, pipeline } = input.data;
    const forRows = edgeFinderBytes + gradientBytes(split.train.length + split.validation.length, threads);
    const mostBins = pipeline.features.map(({ levels }) => 1 + (levels?.length ?? input.settings.maxBins));
    const summedBins = mostBins.filter((_, feature) => !sparse[feature]);
    const forSums = histogramBytesNeeded(input, summedBins, plan) + entriesBytes(plan, split.train.length);
    const forSearch = forSums + searcherBytes(mostBins, threads);
    const forCentres = input.loss.centre ? centresBytes(split.train.length) : 0;
    return { binBytes: 1, bytes: forRows + forSearch + forCentres };
  },
  edgeFinder({ settings, data: { weights, split } }, workspace) {
    const counts = settings.countWeights && weights ? Float64Array.from(split.train, (row) => weights[row]) : undefined;
    const edgesOf = edgeFinder(workspace, { maxBins: settings.maxBins, rows: split.train.length, copies: counts });
    return (_feature, values, positions) => edgesOf(values, positions);
  },
  createLearner,
};
