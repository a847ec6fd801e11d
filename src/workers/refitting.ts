import { isTrainingData } from '../engine/data/features/dataset';
import type { Dataset } from '../engine/data/features/types';
import { calibrateRanges } from '../engine/evaluation/ranges';
import type { Model, TrainedModel } from '../engine/model/types';
import { validationScores } from '../engine/training/folds';
import { refitRequest } from '../engine/training/train';
import type { Pause, TrainingRequest } from '../engine/training/types';
import type { Run } from './session';

/** What training again on all rows takes from the run before. */
export interface Refit {
  request: TrainingRequest;
  like: TrainedModel;
  /** Gives the new model ranges from the errors that the earlier one made on its held-out rows. */
  calibrate(model: Model, learned: Dataset, pause: Pause): Promise<void>;
}

/** Undefined where no run with its own training rows is at hand. */
export function refitOf(run: Run | undefined, threads?: number): Refit | undefined {
  if (!run?.model.training || !run.data || !isTrainingData(run.data)) return undefined;
  const { data } = run;
  const like = { ...run.model, training: run.model.training };
  return {
    request: refitRequest(like, threads),
    like,
    async calibrate(model, learned, pause): Promise<void> {
      if (model.task !== 'regression' || data.split.validation.length === 0) return;
      const held = await validationScores(like, data);
      const ranges = await calibrateRanges(
        model,
        { ...learned, groups: data.groups, time: data.time },
        { held, pause },
      );
      if (ranges) model.ranges = ranges;
    },
  };
}
