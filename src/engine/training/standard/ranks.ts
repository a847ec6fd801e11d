import { exposureOf } from '../../model/exposure';
import type { TrainingRows } from '../rows';
import type { LearnerInput } from '../trainer';

/** Whether every training row is among a sparse feature's `positions`, and all in one bin. */
function isUniform(bins: ArrayLike<number>, positions: Int32Array, trainCount: number): boolean {
  return positions[trainCount - 1] < trainCount && bins[0] === bins[trainCount - 1];
}

/**
 * The features that can be cut, in the order that settles ties and sampling. It goes by name, x2 before x10, so that
 * the order of the columns cannot change the model. Only training rows count, since the Inspector has no others.
 */
export function rankFeatures({ data }: LearnerInput, rows: TrainingRows): number[] {
  const keys = data.pipeline.features.map(
    ({ name }) => `${name.replace(/\d+/g, (digits) => digits.padStart(12, '0'))}\0${name}`,
  );
  const varies = (feature: number): boolean => {
    const { column, sparse } = rows.features[feature];
    if (sparse) return sparse.positions[0] < rows.trainCount && !isUniform(column, sparse.positions, rows.trainCount);
    for (let position = 1; position < rows.trainCount; position++) if (column[position] !== column[0]) return true;
    return false;
  };
  const exposure = exposureOf(data.pipeline);
  return [...keys.keys()]
    .filter((feature) => feature !== exposure && varies(feature))
    .sort((first, second) => (keys[first] < keys[second] ? -1 : 1));
}
