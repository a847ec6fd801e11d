import { rulesOf } from '../data/features/rules';
import { Refusal } from '../messages';
import { exposureOf } from '../model/exposure';
import type { Model } from '../model/types';
import { listed } from '../wording';

/**
 * The model as a format's writer should see it, or a refusal of what the format would lose. Monotone rules lie in the
 * trees, and only SQL adds an exposure. A log target predicts as a gamma model does, once its factor has joined the start.
 */
export function exportable(model: Model, format: string, title: string): Model {
  // The notebook trains again with the model's rules. The job trains again too, but MLlib has none of them.
  if (format === 'spark-notebook') return model;
  const { logTarget, ...rest } = model;
  const exposure = model.pipeline.inputs[exposureOf(model.pipeline)]?.column;
  const lost = format === 'pyspark' ? model.problem : format === 'sql' ? {} : { exposure };
  const rules = rulesOf(lost);
  if (rules.length > 0) {
    throw new Refusal(
      'cannotExport',
      `${title} cannot carry ${listed(rules)}. Predict with the model file, or train without ${rules.length > 1 ? 'them' : 'it'}.`,
    );
  }
  if (!logTarget) return model;
  return { ...rest, loss: 'gamma', lossParameters: undefined, start: [model.start[0] + Math.log(logTarget.factor)] };
}
