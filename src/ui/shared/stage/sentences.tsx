import type { ReactElement, ReactNode } from 'react';
import { lossOf, recipes } from '../../../engine/recipes';
import { counted, listed } from '../../../engine/wording';
import { formatNumber, formatPercent, formatPrediction } from '../charts/format';
import { short } from '../charts/text';
import { pathTo } from '../charts/treeShape';
import { fitsTarget, scoreUnit, shownClass, signClass } from '../wording/boosting';
import { ruleText } from '../wording/rules';
import { type Beat, groupsAt, leavesAreErrors, meanError, type Staged, weightiestLeaf } from './beats';
import { formatError, predictionChange } from './GroupLabels';

const tooLow = <strong className="low">too low</strong>;
const tooHigh = <strong className="high">too high</strong>;

/** A rule with more questions than this is left to the lit bands. */
const longestRule = 2;

function subject(staged: Staged, node: number): ReactNode {
  const { tree, groups, exact } = staged.frame;
  const rows = `${exact ? '' : 'roughly '}${counted(groups.rows[node], 'row')}`;
  if (!tree || node === 0) return `The ${rows}`;
  const rule = ruleText(staged, tree, node);
  if (pathTo(tree, node).length - 1 > longestRule || rule.length > 70) return `The ${rows} of the outlined group`;
  return (
    <>
      The {rows} where <strong>{rule}</strong>
    </>
  );
}

function guessName({ run, frame }: Staged): string {
  return run.task === 'regression' ? 'guess' : `probability of ${shownClass(run, frame.output)}`;
}

function shareText(scale: number): string {
  return scale === 1 ? 'all' : scale === 0.5 ? 'half' : formatPercent(scale);
}

function whatIsLeft({ run, frame }: Staged, rounds: number, area: number): ReactNode {
  const trees = counted(rounds, run.task === 'multiclass' ? 'round' : 'tree');
  if (frame.area.start === 0) return `After ${trees} there is still no error.`;
  const share = area / frame.area.start;
  return (
    <>
      After {trees}, the errors are <strong>{formatPercent(share, share > 0.95 && share < 1.05)}</strong> of their first
      size.
    </>
  );
}

function errors(staged: Staged): ReactNode {
  const { run, frame } = staged;
  if (frame.round > 1)
    return <>{whatIsLeft(staged, frame.round - 1, frame.area.before)} The next tree works on what is left.</>;
  const first = <strong>{formatPrediction(run, frame.groups.before[0])}</strong>;
  if (run.task === 'regression')
    return (
      <>
        The first guess of “{short(run.problem.target, 240)}” is {first}{' '}
        {run.problem.exposure === undefined
          ? 'for every row'
          : `on average, in proportion to ${short(run.problem.exposure)}`}
        . Each stick is one row's error: {tooLow} or {tooHigh}.
      </>
    );
  return (
    <>
      Every row starts with a {guessName(staged)} of {first}. That is {tooLow} for the rows of that class, and {tooHigh}{' '}
      for the rest.
    </>
  );
}

function questions({ run, frame }: Staged, { depth, name }: Beat): ReactNode {
  const { tree } = frame;
  if (!tree) return null;
  if (name === 'question4' && depth > 4)
    return `The groups go on asking, down to ${counted(depth, 'question')}, until there are ${counted(groupsAt(frame, depth).length, 'group')}. No error has changed yet.`;
  const asking = groupsAt(frame, depth - 1).filter((node) => tree.feature[node] >= 0);
  const names = [
    ...new Set(
      asking
        .sort((a, b) => tree.gain[b] - tree.gain[a])
        .map((node) => short(run.features[tree.feature[node]].name, 240)),
    ),
  ];
  const about = <strong>{listed(names, 3)}</strong>;
  return depth === 1 ? (
    <>
      The tree asks about {about}: the question that best parts the rows guessed {tooLow} from those guessed {tooHigh}.
    </>
  ) : (
    <>
      {asking.length > 1 ? 'Each group asks its own best question' : 'One group asks again'}, about {about}. No error
      has changed yet.
    </>
  );
}

function average(staged: Staged, leafFollows: boolean): ReactNode {
  const { run, frame } = staged;
  const leaf = weightiestLeaf(frame);
  const mean = meanError(frame, leaf);
  const size =
    run.task === 'regression'
      ? formatNumber(Math.abs(mean))
      : `${formatNumber(Number((100 * Math.abs(mean)).toPrecision(2)))} percentage points`;
  const isSingle = frame.groups.rows[leaf] === 1;
  if (formatError(mean, staged) === '0') return 'No group is wrong on average, so this tree has nothing to correct.';
  const isExact = formatError(frame.tree?.value[leaf] ?? 0, staged) === formatError(mean, staged);
  return (
    <>
      {subject(staged, leaf)} {isSingle ? 'is' : 'are'} guessed{' '}
      <strong className={signClass(mean)}>
        {size} too {signClass(mean)}
      </strong>{' '}
      on average.{' '}
      {leafFollows
        ? "Each line is a group's average error."
        : `That average is ${isExact ? '' : 'very nearly '}this group's leaf.`}
    </>
  );
}

/** Why a leaf is not its group's mean error. */
function leafReason({ run, frame }: Staged): string {
  const loss = lossOf(run);
  if (run.grownBy && leavesAreErrors(run)) return `${run.grownBy} set these leaves in its own training`;
  if (fitsTarget(run, frame.round) && run.task !== 'regression')
    return `${recipes[run.recipe].label}'s first tree averages the labels, as −1 and +1`;
  if (run.task !== 'regression')
    return `A probability must stay between 0 and 1. Trees add up on a scale without ends, ${scoreUnit(run)}`;
  if (!leavesAreErrors(run)) return `Trees add up in ${scoreUnit(run)}`;
  if (loss.leafRule === 'mean' && !fitsTarget(run, frame.round))
    return `${recipes[run.recipe].label}'s leaf is the average of ${loss.residualMeaning}`;
  if (loss.leafRule !== 'newton' && loss.leafRule !== 'mean')
    return `With this loss a leaf is the ${loss.bestConstant} of its errors`;
  const causes = [
    Boolean(run.problem.monotone) && 'a monotone rule can hold a leaf back',
    recipes[run.recipe].l2Penalty(run.settings) > 0 && 'the L2 penalty pulls a leaf toward 0',
    run.settings.rowFraction < 1 && `this tree saw a random ${formatPercent(run.settings.rowFraction)} of the rows`,
  ].filter((cause) => typeof cause === 'string');
  return causes.length > 0 ? `Here ${listed(causes)}` : 'The training that grew this tree set its leaves';
}

function leaves(staged: Staged): ReactNode {
  const { frame } = staged;
  const leaf = weightiestLeaf(frame);
  const value = frame.tree?.value[leaf] ?? 0;
  return (
    <>
      {leafReason(staged)}, so the average error of {formatError(meanError(frame, leaf), staged)} becomes a leaf of{' '}
      <strong className={signClass(value)}>{formatError(value, staged)}</strong>.
    </>
  );
}

function correction(staged: Staged, landingFollows: boolean): ReactNode {
  const { run, frame } = staged;
  const scale = frame.tree?.scale ?? 1;
  const share = <strong>{shareText(scale)}</strong>;
  const rate = scale === run.settings.learningRate && !run.grownBy ? ', the learning rate' : '';
  if (landingFollows)
    return (
      <>
        The model will take {share} of each leaf{rate}.
        {scale < 1 && ' Small steps leave room for later trees to do better.'}
      </>
    );
  const leaf = weightiestLeaf(frame);
  const [from, to] = predictionChange(staged, leaf);
  const whose = run.task === 'multiclass' ? "Each class's tree adds" : 'Each group gets';
  return (
    <>
      {whose} {share} of its leaf{rate}. The outlined group's {guessName(staged)} goes from {from} to{' '}
      <strong className={signClass(frame.groups.after[leaf] - frame.groups.before[leaf])}>{to}</strong>. Pale is the
      error before.
    </>
  );
}

interface BeatSentenceProps {
  staged: Staged;
  beats: Beat[];
  index: number;
  /** What stands for the rows. Points lie on a surface, without bands or a pale shape. */
  marks?: 'sticks' | 'points';
}

/** What a beat shows, in the real model's numbers. */
export function BeatSentence({ staged, beats, index, marks = 'sticks' }: BeatSentenceProps): ReactElement {
  const { frame } = staged;
  const beat = beats[index];
  const following = beats[index + 1]?.name;
  const say = (): ReactNode => {
    if (beat.phase === 'Questions') return questions(staged, beat);
    if (beat.name === 'errors' || frame.round === 0) return errors(staged);
    if (beat.name === 'drop')
      return 'Keep only the errors: the same sticks drop onto zero. These are what the tree learns from.';
    if (beat.name === 'average') return average(staged, following === 'leaves');
    if (beat.name === 'leaves') return leaves(staged);
    if (beat.name === 'correction' && marks === 'points')
      return (
        <>
          The tree's surface is added into the model's, at <strong>{shareText(frame.tree?.scale ?? 1)}</strong> of its
          strength: the learning rate.
        </>
      );
    if (beat.name === 'correction') return correction(staged, following === 'landing');
    const left = whatIsLeft(staged, frame.round, frame.area.after);
    return beat.name === 'landing' ? (
      <>The step is added to the dashed guess. {left}</>
    ) : (
      <>{left} The model is the first guess plus all its trees.</>
    );
  };
  return <>{say()}</>;
}
