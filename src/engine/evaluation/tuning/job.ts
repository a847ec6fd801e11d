import type { Table } from '../../data/table/types';
import { Refusal } from '../../messages';
import { addTree, predictScores } from '../../model/predict';
import type { Model } from '../../model/types';
import type { MetricName } from '../../settings/metrics';
import { trainModel } from '../../training/train';
import type { TrainingRequest } from '../../training/types';
import { measure } from '../metrics';
import { outcomesOf } from '../outcomes';

/** One training run. The fold to score is the test part of `request.split`. */
export interface Job {
  request: TrainingRequest;
  metric: MetricName;
  decision: Model['decision'] | undefined;
  /** Ascending counts of rounds to score. Left out, the model's own rounds in use are scored. */
  prefixes: number[] | undefined;
}

/** One score per prefix, or why training was refused. */
export type JobResult = { scores: number[] } | { failure: string };

async function scoreFold(table: Table, { request, metric, decision, prefixes }: Job): Promise<number[]> {
  const { model, data } = await trainModel(table, request);
  if (decision) model.decision = decision;
  const rows = data.split.test;
  const outputs = model.start.length;
  const scores = predictScores(model, data.matrix, { rows, rounds: 0 });
  let added = 0;
  return (prefixes ?? [model.roundsInUse]).map((rounds) => {
    for (const trees of model.rounds.slice(added, rounds)) {
      for (const [output, tree] of trees.entries()) addTree(tree, data.matrix, scores, { rows, output, outputs });
    }
    added = rounds;
    const outcomes = outcomesOf(model, data, rows, scores.slice());
    return Number(measure(outcomes, [metric], model.decision.positiveClass)[metric]);
  });
}

/** Fits the feature stages and the trees on the fold's own training rows, and scores the rows it holds out. */
export async function runJob(table: Table, job: Job): Promise<JobResult> {
  try {
    return { scores: await scoreFold(table, job) };
  } catch (error) {
    if (error instanceof Refusal) return { failure: error.message };
    throw error;
  }
}
