import type { CategoryInput, Feature, Input, PipelineStage, StageName } from './types';

const POOLED = '(rare levels)';
const KEPT = '(unseen or blank)';

function levelNames({ levels, pooled, invalid }: CategoryInput): string[] {
  if (pooled.length > 0) return [...levels, POOLED];
  return invalid === 'keep' ? [...levels, KEPT] : levels;
}

export function inputSlots(inputs: Input[]): Feature[] {
  return inputs.map((source, input) => {
    if (source.kind === 'category') return { name: source.column, input, levels: levelNames(source) };
    const isPart = source.kind === 'date' && source.part !== 'time';
    return { name: isPart ? `${source.column} (${source.part})` : source.column, input };
  });
}

export function stageName(stage: PipelineStage): StageName {
  return ('variant' in stage && stage.variant) || stage.kind;
}

export function bucketNames(edges: number[]): string[] {
  return edges.slice(1).map((to, at) => {
    if (edges[at] === -Infinity) return `below ${to}`;
    return to === Infinity ? `${edges[at]} and up` : `${edges[at]} to ${to}`;
  });
}

/** Names and levels after a stage. A rescaled slot says so, because its thresholds are no longer in the column's unit. */
export function slotsAfter(stage: PipelineStage, slots: Feature[]): Feature[] {
  return slots.flatMap((slot, index): Feature | Feature[] => {
    const { name, input, levels } = slot;
    switch (stage.kind) {
      case 'vectorIndexer': {
        const values = stage.values[index];
        const named =
          values && (stage.variant ? bucketNames(values) : values.map((value) => levels?.[value] ?? String(value)));
        return named ? { name, input, levels: stage.invalid === 'keep' ? [...named, KEPT] : named } : slot;
      }
      case 'standardScaler': {
        const mark = stage.variant ? ' (min-max scaled)' : ' (scaled)';
        return stage.scales[index] ? { name: stage.variant && name.endsWith(mark) ? name : name + mark, input } : slot;
      }
      case 'normalizer':
        return { name: `${name} (normalized)`, input };
      case 'oneHot': {
        const length = stage.sizes[index];
        if (length === null) return slot;
        return Array.from({ length }, (_, code) => ({
          name: `${name} = ${levels?.[code] ?? code}`,
          input,
          levels: ['no', 'yes'],
        }));
      }
      default:
        return slot;
    }
  });
}

/** The slots that the trees see, each with a name of its own. */
export function describeFeatures(inputs: Input[], stages: PipelineStage[]): Feature[] {
  const taken = new Set<string>();
  return stages
    .reduce((slots, stage) => slotsAfter(stage, slots), inputSlots(inputs))
    .map((slot) => {
      let name = slot.name;
      for (let copy = 2; taken.has(name); copy++) name = `${slot.name} (${copy})`;
      taken.add(name);
      return { ...slot, name };
    });
}
