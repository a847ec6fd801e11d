import { firstMember } from '../engine/model/members';
import { recordOf } from '../engine/model/record';
import { simpleSettings } from '../engine/settings/simple';
import { startTraining } from '../engine/training/train';
import { Cache, perRun } from './cache';
import { createPause } from './pause';
import type { CallContext } from './protocol';
import type { Run, RunWithData } from './session';

/** Names the model that a view of Boost is about: the run's own, or a simple one on the same rows. */
export interface SubjectChoice {
  simple?: boolean;
}

const memberRunOf = perRun((run: Run): Run => ({ ...run, model: firstMember(run.model), cache: new Cache() }));

/** The run whose rounds can be stepped through: for an average, that of its first member. */
export function stepped<Own extends Run>(run: Own): Own {
  return run.model.members ? (memberRunOf(run) as Own) : run;
}

/** It lives in the run's cache, so the run itself stays as it is. */
const simpleRunOf = perRun(async (run: RunWithData): Promise<RunWithData> => {
  const { model, data, file, ended } = run;
  const pause = createPause(ended);
  const { seed } = recordOf(model).settings;
  const settings = { ...simpleSettings, seed, loss: model.loss, ...model.lossParameters };
  const training = await startTraining(
    file.table,
    { problem: model.problem, recipe: 'standard', settings, split: data.split },
    pause,
  );
  try {
    while (training.advance()) await pause();
  } finally {
    training.dispose();
  }
  return { ...run, model: training.model, data: training.data, cache: new Cache() };
});

export async function subjectOf({ simple }: SubjectChoice, { session }: CallContext): Promise<RunWithData> {
  const run = session.requireData();
  return simple ? simpleRunOf(run) : stepped(run);
}
