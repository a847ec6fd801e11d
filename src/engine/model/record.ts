import { Refusal } from '../messages';
import { keepValid, resolveSettings } from '../settings/resolve';
import type { TableShape } from '../settings/types';
import type { Model, TrainedModel, TrainingRecord } from './types';

export function tableShapeOf({ rounds, pipeline, classes }: Model): TableShape {
  return { rows: rounds[0]?.[0].rows[0] || 1, features: pipeline.features.length, classes: classes.length };
}

/** The model's record. A model without one gets the settings that would train a like model here, and any recomputed history. */
export function recordOf(model: Model): TrainingRecord {
  if (model.training) return model.training;
  const { recipe, loss, lossParameters, rounds, classes, origin } = model;
  const known = keepValid(
    recipe,
    { ...origin.settings, loss, ...lossParameters, rounds: rounds.length, validation: 0 },
    classes.length,
  );
  return {
    settings: resolveSettings(recipe, known, tableShapeOf(model)),
    history: origin.history ?? { train: [], validation: [] },
  };
}

/** For what only a model's own training can tell. `wanted` begins a sentence, as in "A Spark job". */
export function requireRecord(model: Model, wanted: string): asserts model is TrainedModel {
  if (model.training) return;
  throw new Refusal(
    'noTrainingRecord',
    `${wanted} needs the settings that grew the trees, and this model comes from ${model.origin.producer}. Train a model here first.`,
  );
}
