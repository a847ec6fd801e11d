import type { Model } from '../engine/model/types';

/** The features whose values are moments in time. */
export function timeFeaturesOf({ pipeline }: Model): number[] {
  if (pipeline.stages.some(({ kind }) => kind === 'standardScaler' || kind === 'normalizer')) return [];
  return pipeline.features.flatMap(({ input }, feature) => {
    const source = pipeline.inputs[input];
    return source.kind === 'date' && source.part === 'time' ? [feature] : [];
  });
}

/** Of a date's several features, only one records it, so this goes by column. */
export function neverBlankOf({ pipeline: { inputs, features } }: Model): number[] {
  const full = new Set(inputs.filter(({ neverBlank }) => neverBlank).map(({ column }) => column));
  return features.flatMap(({ input }, feature) => (full.has(inputs[input].column) ? [feature] : []));
}
