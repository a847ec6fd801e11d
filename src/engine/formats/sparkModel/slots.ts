import type { Input, PipelineStage } from '../../data/features/types';

/** A Spark stage that we can run. It touches some columns, whereas our stages span the whole feature vector. */
export interface Step {
  /** Makes our stage from the entry of each slot: null where Spark's stage left a slot alone. */
  toStage(entries: unknown[]): PipelineStage;
  /** Set for a stage that mixes its slots, and so fits only if these are the whole vector. */
  width?: number;
  fillsBlanks?: boolean;
}

/** One number in a Spark column, with the trail that leads back to the table. */
export interface Slot {
  name: string;
  /** A name for each code, where Spark's metadata marks the slot as a category. */
  levels?: string[];
  /** Where the trail ends. Absent once it passes a stage that we cannot run. */
  input?: Input;
  made?: { by: Step; from: Slot; entry: unknown };
  /** The level that our own job gives blanks before the pipeline. */
  fill?: string;
  /** Set for the slots of a one-hot vector: which code this one marks. */
  indicator?: number;
  /** Stands for a whole column whose width is not recorded. */
  widthUnknown?: boolean;
}

export function derive(from: Slot, by: Step, entry: unknown, changes: Partial<Slot> = {}): Slot {
  return { name: from.name, input: from.input, made: { by, from, entry }, ...changes };
}

/** What each Spark column holds, as the stages are replayed in order. */
export class Trace {
  readonly steps: Step[] = [];
  /** The names of the stages that we cannot run. */
  readonly unsupported = new Set<string>();
  /** Whether an assembler refuses or skips rows with a blank. */
  dropsBlanks = false;
  private readonly columns = new Map<string, Slot[]>();

  /** `sources` says where a column came from, if it was renamed or derived before the pipeline. */
  constructor(private readonly sources: Map<string, Slot>) {}

  /** A column that no stage made is the table's own; given a `width`, it is a vector made elsewhere. */
  read(column: string, width?: number): Slot[] {
    const made = this.columns.get(column);
    if (made) return width === undefined ? made : fitWidth(made, width, this.unsupported);
    if (width !== undefined) return Array.from({ length: width }, (_, index) => plainSlot(numberedName(index)));
    return [this.sources.get(column) ?? plainSlot(column)];
  }

  write(column: string, slots: Slot[]): void {
    this.columns.set(column, slots);
  }

  addStep<Entry>(toStage: (entries: (Entry | null)[]) => PipelineStage, traits: Omit<Step, 'toStage'> = {}): Step {
    const step: Step = { toStage, ...traits };
    this.steps.push(step);
    return step;
  }
}

/** The columns of a LIBSVM file have these names, so a model trained on one finds its data. */
function numberedName(index: number): string {
  return `feature_${index}`;
}

function plainSlot(column: string): Slot {
  return { name: column, input: { kind: 'number', column } };
}

/** Keeps the names that are certain when some column was wider than we could know. */
function fitWidth(slots: Slot[], width: number, unsupported: Set<string>): Slot[] {
  if (slots.length === width) return slots;
  const first = slots.findIndex((slot) => slot.widthUnknown);
  const last = slots.findLastIndex((slot) => slot.widthUnknown);
  if (first === -1) unsupported.add('a vector column made before the pipeline');
  const [before, after] =
    first === -1 || slots.length > width ? [[], []] : [slots.slice(0, first), slots.slice(last + 1)];
  const between = Array.from({ length: width - before.length - after.length }, (_, at) => ({
    name: first !== -1 && first === last ? `${slots[first].name} [${at}]` : numberedName(before.length + at),
  }));
  return [...before, ...between, ...after];
}
