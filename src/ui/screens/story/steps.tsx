import type { ReactNode } from 'react';
import { counted } from '../../../engine/wording';
import { formatNumber, formatPercent, formatSigned, formatValue } from '../../shared/charts/format';
import type { Guesses } from './guesses';
import type { Moment } from './ToldPicture';
import type { Flats, Houses } from './useStoryData';

export interface Facts extends Guesses {
  flats: Flats;
  /** Present for the steps that say that they need it. */
  houses: Houses;
}

export interface StoryStep {
  title: string;
  picture:
    | 'points'
    | 'flats'
    | 'cut'
    | 'sum'
    | 'lineUp'
    | 'becomeHouses'
    | 'houses'
    | 'contest'
    | 'result'
    | 'algorithm';
  moments?: Moment[];
  beatMs?: number;
  needsHouses?: boolean;
  text(facts: Facts): ReactNode;
}

const tooLow = <strong className="low">too low</strong>;
const tooHigh = <strong className="high">too high</strong>;
const rounded = (value: number): string => formatNumber(Math.round(value));

function wholeRounds(first: number, last: number, beats: Moment[1][]): Moment[] {
  return Array.from({ length: last - first + 1 }, (_, at) => beats.map((beat): Moment => [first + at, beat])).flat();
}

function cutVerdict({ flats: { cuts, best, before }, cut }: Facts): string {
  if (cut === undefined) return '';
  if (cut === best) return 'Your cut is the best one. ';
  return `Your cut does ${formatPercent((before - cuts[cut].after) / (before - cuts[best].after))} as much good as the best one. `;
}

export const storySteps: StoryStep[] = [
  {
    title: 'Twelve flats',
    picture: 'points',
    moments: [[1, 'errors']],
    text: () => (
      <>
        Each dot is an invented flat: its size, and its rent. We want a rule that{' '}
        <strong>guesses the rent from the size</strong>.
      </>
    ),
  },
  {
    title: 'Guess the average',
    picture: 'flats',
    moments: [[1, 'errors']],
    text: ({ flats: { run, rounds } }) => (
      <>
        Start with the laziest rule: always guess the average rent, <strong>{rounded(run.start[0])}</strong>. Each stick
        is an error: {tooLow} or {tooHigh}, by {rounded(rounds[0].area.before)} on average.
      </>
    ),
  },
  {
    title: 'Keep only the errors',
    picture: 'flats',
    moments: [[1, 'drop']],
    text: () => (
      <>
        The same sticks drop onto zero. They have a pattern: small flats are guessed {tooHigh}, large ones {tooLow}. A
        pattern can be learned.
      </>
    ),
  },
  {
    title: 'Your guess: where would you cut?',
    picture: 'cut',
    moments: [[1, 'drop']],
    text: () => (
      <>
        You may ask one question: “is the size over …?” Each side then gets its average error.{' '}
        <strong>Drag the cut</strong> until the two lines lie closest to the dots.
      </>
    ),
  },
  {
    title: 'One question is a small tree',
    picture: 'flats',
    moments: [[1, 'average']],
    text: (facts) => {
      const { threshold, left, right } = facts.flats.cuts[facts.flats.best];
      return (
        <>
          {cutVerdict(facts)}The computer tries all {facts.flats.cuts.length} cuts and takes{' '}
          <strong>{formatValue(threshold)} m²</strong>. That question and its two averages,{' '}
          {formatSigned(Math.round(left.mean))} and {formatSigned(Math.round(right.mean))}, are a <strong>tree</strong>.
          The averages are its <strong>leaves</strong>.
        </>
      );
    },
  },
  {
    title: 'Take half of it',
    picture: 'flats',
    moments: [[1, 'correction']],
    text: () => (
      <>
        One question is a crude guide, so we trust it only halfway. That share is the <strong>learning rate</strong>.
      </>
    ),
  },
  {
    title: 'Add it to the guess',
    picture: 'flats',
    moments: [[1, 'landing']],
    text: ({
      flats: {
        rounds: [{ area }],
      },
    }) => (
      <>
        The step lands on the dashed old guess, and the sticks get shorter: the average error falls from{' '}
        {rounded(area.before)} to <strong>{rounded(area.after)}</strong>. That was one <strong>round</strong>.
      </>
    ),
  },
  {
    title: 'Again, and again',
    picture: 'flats',
    moments: wholeRounds(2, 6, ['errors', 'drop', 'average', 'correction', 'landing']),
    beatMs: 380,
    text: ({ flats: { rounds } }) => (
      <>
        Each new tree looks only at the errors that are left. After {counted(rounds.length, 'tree')}, the average error
        is <strong>{rounded(rounds[rounds.length - 1].area.after)}</strong>.
      </>
    ),
  },
  {
    title: 'A model is a sum',
    picture: 'sum',
    text: () => (
      <>
        No tree is ever changed. The model is the first guess <strong>plus</strong> every tree's step: crude parts, and
        a close fit.
      </>
    ),
  },
  {
    title: 'Line the errors up',
    picture: 'lineUp',
    text: () => (
      <>
        Real tables have many columns, so no single axis will do. Instead, stand the sticks side by side, sorted: here,
        those left after two trees. The <strong>coloured area</strong> is all the error there is.
      </>
    ),
  },
  {
    title: 'Now real houses',
    picture: 'becomeHouses',
    needsHouses: true,
    text: ({ houses: { run, rounds } }) => (
      <>
        The same picture for <strong>{counted(rounds[0].groups.rows[0], 'house')}</strong> sold in Ames, Iowa, with{' '}
        {run.features.length} columns. The first guess is their average price, {rounded(run.start[0])} dollars.
      </>
    ),
  },
  {
    title: 'The same round, on the stage',
    picture: 'houses',
    moments: wholeRounds(1, 1, ['errors', 'question1', 'question2', 'average', 'correction']),
    beatMs: 1100,
    needsHouses: true,
    text: ({
      houses: {
        rounds: [{ area }],
      },
    }) => (
      <>
        Questions sort the sticks into groups. Each group gets its average, and half of that is added. One tree leaves{' '}
        <strong>{formatPercent(area.after / area.before)}</strong> of the error; pale is what it was.
      </>
    ),
  },
  {
    title: 'Your guess: why not one big tree?',
    picture: 'contest',
    needsHouses: true,
    text: ({ houses: { contest } }) => (
      <>
        One tree can keep asking until it knows nearly every house by heart.{' '}
        <strong>Which does better on {counted(contest.freshRows, 'house')} that neither has seen?</strong> Pick one.
      </>
    ),
  },
  {
    title: 'Small corrections carry over to new rows',
    picture: 'result',
    needsHouses: true,
    text: ({ houses: { contest }, winner }) => {
      const { bigTree, bestTree, boosted } = contest;
      const verdict =
        winner === undefined
          ? ''
          : (winner === 'small') === boosted.fresh < bigTree.fresh
            ? 'You were right. '
            : 'That is the tempting answer. ';
      return (
        <>
          {verdict}The big tree memorised its houses' quirks. On new ones, boosting is off by{' '}
          <strong>{rounded(boosted.fresh)}</strong> dollars against its {rounded(bigTree.fresh)}. The best smaller
          single tree that we tried is off by {rounded(bestTree.fresh)}.
        </>
      );
    },
  },
  {
    title: 'Gradient boosting, in five lines',
    picture: 'algorithm',
    text: () =>
      'That is the whole algorithm. The libraries add speed and safeguards, and other ways to measure an error.',
  },
];

export const algorithm: ReactNode[] = [
  <>
    Guess the <strong>average</strong> for every row.
  </>,
  <>
    Work out each row's <strong>error</strong>: actual − guess.
  </>,
  <>
    Grow a <strong>small tree</strong> that predicts those errors.
  </>,
  <>
    Add <strong>a share</strong> of its answer to every guess.
  </>,
  <>
    <strong>Repeat</strong> from line 2, until new rows stop improving.
  </>,
];
