import { max, min } from 'd3-array';
import { useEffect, useState } from 'react';
import type { Evaluation, PartEvaluation } from '../../../../engine/evaluation/types';
import { settingsTable } from '../../../../engine/settings/table';
import type { Tuning } from '../../../../engine/settings/tuning';
import type { SettingName, Settings } from '../../../../engine/settings/types';
import type { Card } from '../../../../engine/teaching/course/types';
import { fairestPart, useEvaluation } from '../../../shared/state/evaluation';
import { setLayout, usePredict } from '../../../shared/state/prediction';
import { useApp } from '../../../shared/state/store';
import { setPlan, useTune, useTuning } from '../../../shared/state/tuning';
import type { Facts } from '../course/facts';

function partFacts({ rows, metrics, baseline, intervals, classes }: PartEvaluation, positive: number): Facts {
  const cell = (actual: number, predicted: number): number | undefined => classes?.confusion[actual]?.[predicted];
  const negative = 1 - positive;
  return {
    ...{ ...metrics, rows, baseline, intervals },
    oneRow: 1 / rows,
    truePositives: cell(positive, positive),
    falseNegatives: cell(positive, negative),
    falsePositives: cell(negative, positive),
    trueNegatives: cell(negative, negative),
    truePositiveShare: Number(cell(positive, positive)) / rows,
  };
}

function evaluationFacts(evaluation: Evaluation): Facts {
  const { parts, classes, positiveClass, baseline } = evaluation;
  const [train, test] = [parts[0], fairestPart(evaluation)];
  const validation = parts.find(({ name }) => name === 'validation');
  return {
    validation: validation && partFacts(validation, positiveClass),
    train: partFacts(train, positiveClass),
    test: partFacts(test, positiveClass),
    accuracyGap: Number(train.metrics.accuracy) - Number(test.metrics.accuracy),
    rocGap: Number(train.metrics.rocAuc) - Number(test.metrics.rocAuc),
    positiveClass: classes[positiveClass],
    commonClass: classes[baseline],
  };
}

function searchFacts({ plan, trials, best }: Tuning, settings: Settings | undefined): Facts {
  const winner = trials[best];
  const chosen = Object.entries(winner?.settings ?? {}) as [SettingName, unknown][];
  return {
    folds: plan.folds,
    models: plan.folds * trials.filter(({ mean }) => mean !== null).length,
    best: chosen.map(([name, value]) => `${settingsTable[name].label.toLowerCase()} ${value}`).join(', '),
    mean: winner?.mean,
    spread: winner?.spread,
    range: Number(max(trials, ({ mean }) => mean)) - Number(min(trials, ({ mean }) => mean)),
    adopted: winner !== undefined && chosen.every(([name, value]) => settings?.[name] === value),
  };
}

/** Fills in the Tune and Predict screens as a card asks. */
function useForms({ search, predictAs }: Card): void {
  useEffect(() => {
    if (search) setPlan({ ...search, search: 'grid' });
  }, [search]);
  useEffect(() => {
    if (!predictAs) return;
    const { layout } = usePredict.getState();
    setLayout({ columns: 'id', idColumn: 'id', name: predictAs });
    return () => usePredict.setState({ layout });
  }, [predictAs]);
}

/** What the Evaluate, Tune and Predict screens show, for a case study to quote. */
export function useStudyFacts(card: Card): { facts: Facts; loading: boolean } {
  useForms(card);
  const { data, loading } = useEvaluation();
  const tuning = useTuning();
  const searching = useTune((state) => state.progress !== undefined);
  const run = useApp((state) => state.run);
  const downloads = usePredict((state) => state.downloads);
  const [earlier] = useState(downloads);
  const facts = {
    ...(data?.evaluation && evaluationFacts(data.evaluation)),
    search: tuning && searchFacts(tuning, run?.settings),
    savedPredictions: downloads.predictions > earlier.predictions,
    savedModel: downloads.model > earlier.model,
    loadedModel: run?.status === 'loaded',
  };
  return { facts, loading: loading || searching };
}
