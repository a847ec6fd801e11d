import { describeFeatures } from '../../data/features/slots';
import type { Feature, Input, Pipeline, PipelineStage } from '../../data/features/types';
import type { Slot, Trace } from './slots';

/** Follows the features back to the table, one step at a time. A one-hot vector folds back into one slot. */
function undoSteps(features: Slot[], trace: Trace): { stages: PipelineStage[]; sources: Slot[] } {
  const stages: PipelineStage[] = [];
  let slots = features;
  for (const step of trace.steps.toReversed()) {
    const touched = slots.filter((slot) => slot.made?.by === step).length;
    if (touched === 0) continue;
    if (step.width !== undefined && (touched !== step.width || touched !== slots.length))
      trace.unsupported.add('Normalizer on part of the features');
    const earlier: Slot[] = [];
    const entries: unknown[] = [];
    for (const slot of slots) {
      const made = slot.made?.by === step ? slot.made : undefined;
      if (made && slot.indicator) continue;
      earlier.push(made?.from ?? slot);
      entries.push(made ? made.entry : null);
    }
    stages.unshift(step.toStage(entries));
    slots = earlier;
  }
  return { stages, sources: slots };
}

/** Spark has an encoder per column; neighbours that touch different slots read better as one stage. */
function mergeEncoders(stages: PipelineStage[]): PipelineStage[] {
  const merged: PipelineStage[] = [];
  for (const stage of stages) {
    const last = merged.at(-1);
    const sizes = last?.kind === 'oneHot' && stage.kind === 'oneHot' && jointSizes(last.sizes, stage.sizes);
    if (sizes) merged[merged.length - 1] = { kind: 'oneHot', sizes };
    else merged.push(stage);
  }
  return merged;
}

function jointSizes(first: (number | null)[], second: (number | null)[]): (number | null)[] | undefined {
  const joint: (number | null)[] = [];
  let position = 0;
  for (const size of first) {
    if (size !== null && second.slice(position, position + size).some((later) => later !== null)) return undefined;
    joint.push(size ?? second[position]);
    position += size ?? 1;
  }
  return joint;
}

/** A tree may treat a slot as a category because of metadata that was set outside the saved pipeline. */
function withLevels(feature: Feature, known: string[] | undefined, arity = 0): Feature {
  const length = Math.max(arity, known?.length ?? 0);
  return length > 0
    ? { ...feature, levels: Array.from({ length }, (_, code) => known?.[code] ?? String(code)) }
    : feature;
}

function mayBeBlank({ made, input }: Slot): boolean {
  return made ? !made.by.fillsBlanks && mayBeBlank(made.from) : input?.kind !== 'category';
}

/** Turns Spark's graph of columns into our one chain of stages over a feature vector. */
export function toPipeline(slots: Slot[], trace: Trace, arities: Map<number, number>): Pipeline {
  const { stages: steps, sources } = undoSteps(slots, trace);
  if (trace.unsupported.size > 0) {
    const inputs = slots.map(({ name }): Input => ({ kind: 'number', column: name }));
    const features = describeFeatures(inputs, []).map((feature, at) =>
      withLevels(feature, slots[at].levels, arities.get(at)),
    );
    return { inputs, stages: [], features, unsupported: [...trace.unsupported] };
  }
  // An Imputer works on plain columns, so it comes before the assembler that looks for blanks.
  if (trace.dropsBlanks && slots.some(mayBeBlank))
    steps.splice(steps.findLastIndex(({ kind }) => kind === 'imputer') + 1, 0, { kind: 'dropMissing' });
  const inputs = sources.map((slot) => slot.input as Input);
  const stages = mergeEncoders(steps);
  const features = describeFeatures(inputs, stages).map((feature, at) =>
    withLevels(feature, feature.levels, arities.get(at)),
  );
  return { inputs, stages, features };
}
