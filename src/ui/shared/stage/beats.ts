import type { StageRound } from '../../../engine/explanation/stage/rounds';
import { lossOf } from '../../../engine/recipes';
import type { RunSummary } from '../../../workers/summaries';
import { shapeOf } from '../charts/treeShape';
import type { BeatName } from '../state/stageView';
import { beatNames } from '../state/stageView';

/** `curve` stands the sticks at their one feature's value; `sorted` lines them up by size. */
export type Form = 'curve' | 'sorted';

export const phases = ['Errors', 'Questions', 'Leaves', 'Correction'] as const;
export type Phase = (typeof phases)[number];

/** One step of a round. From each to the next, one thing moves. */
export interface Beat {
  name: BeatName;
  phase: Phase;
  /** How many levels of questions have been asked, below the node that fills the stage. */
  depth: number;
}

/** A round with the model that it belongs to. */
export interface Staged {
  run: RunSummary;
  frame: StageRound;
  timeFeatures: number[];
}

const questions = ['question1', 'question2', 'question3', 'question4'] as const;

/** A difference under this share of the axis cannot be seen. */
const leastVisible = 0.01;

export function meanError({ groups }: StageRound, node: number): number {
  return groups.actual[node] - groups.before[node];
}

/** The nodes `depth` levels below the stage's root, and the leaves above them, from left to right. */
export function groupsAt({ tree, node }: StageRound, depth: number): number[] {
  const below = (at: number, left: number): number[] =>
    !tree || left === 0 || tree.feature[at] < 0
      ? [at]
      : [...below(tree.left[at], left - 1), ...below(tree.right[at], left - 1)];
  return below(node, depth);
}

export function leavesOf(frame: StageRound): number[] {
  return groupsAt(frame, Number.POSITIVE_INFINITY);
}

/** Whether leaves are in the errors' unit, so that they can be drawn among the sticks. */
export function leavesAreErrors(run: RunSummary): boolean {
  return lossOf(run).link === 'identity';
}

function leavesAreMeans({ run, frame }: Staged): boolean {
  const { tree, domain } = frame;
  const differs = (leaf: number): boolean =>
    Math.abs((tree?.value[leaf] ?? 0) - meanError(frame, leaf)) > leastVisible * (domain[1] - domain[0]);
  return leavesAreErrors(run) && !leavesOf(frame).some(differs);
}

/** A round's beats. The last, `merged`, is the picture that the next round starts from. */
export function beatsOf(staged: Staged, form: Form): Beat[] {
  const { tree, node } = staged.frame;
  const start: Beat = { name: 'errors', phase: 'Errors', depth: 0 };
  const end: Beat = { name: 'merged', phase: 'Correction', depth: 0 };
  if (!tree) return [start, end];
  const depths = shapeOf(tree).depth;
  const depth = Math.max(...leavesOf(staged.frame).map((leaf) => depths[leaf])) - depths[node];
  const only = (wanted: boolean, beat: Beat): Beat[] => (wanted ? [beat] : []);
  return [
    start,
    ...only(form === 'curve', { name: 'drop', phase: 'Errors', depth: 0 }),
    // The fourth beat of questions asks all that are left.
    ...questions
      .slice(0, depth)
      .map((name, level): Beat => ({ name, phase: 'Questions', depth: level === 3 ? depth : level + 1 })),
    { name: 'average', phase: 'Leaves', depth },
    ...only(!leavesAreMeans(staged), { name: 'leaves', phase: 'Leaves', depth }),
    { name: 'correction', phase: 'Correction', depth },
    ...only(form === 'curve', { name: 'landing', phase: 'Correction', depth }),
    end,
  ];
}

export function isFrom(beat: Beat, name: BeatName): boolean {
  return beatNames.indexOf(beat.name) >= beatNames.indexOf(name);
}

/** Where a round lacks the named beat, the one before it stands in. */
export function beatIndex(beats: Beat[], name: BeatName): number {
  return beats.findLastIndex((beat) => beatNames.indexOf(beat.name) <= beatNames.indexOf(name));
}

/** The leaf that removes the most squared error, which is often a narrow one. */
export function weightiestLeaf(frame: StageRound): number {
  return leavesOf(frame).reduce((best, leaf) => (prominence(frame, leaf) > prominence(frame, best) ? leaf : best));
}

export function prominence(frame: StageRound, node: number): number {
  return frame.groups.weight[node] * meanError(frame, node) ** 2 || 0;
}
