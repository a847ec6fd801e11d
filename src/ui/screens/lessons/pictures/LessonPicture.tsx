import type { ComponentType, ReactElement } from 'react';
import type { Card } from '../../../../engine/teaching/course/types';
import type { PictureName } from '../../../../engine/teaching/pictures/spec';
import type { CardFacts } from '../../../../workers/endpoints/lessons';
import { formatCount } from '../../../shared/charts/format';
import { LargeText } from '../../../shared/stage/LargeText';
import { select, useApp, useRound } from '../../../shared/state/store';
import { BaggingPicture } from './BaggingPicture';
import { BallPicture } from './BallPicture';
import { Framing, type PictureProps, Slider } from './Figure';
import { FitPicture } from './FitPicture';
import { FoldsPicture, GrowthPicture, LossPicture, PrintedTrees } from './models';
import { LogLossPicture, OddsPicture, SigmoidPicture, SoftmaxPicture } from './probabilities';
import { CreditPicture, TablePicture, ThresholdPicture, WeightsPicture } from './rows';
import './pictures.css';

const pictures: { [Name in PictureName]: ComponentType<PictureProps<Name>> } = {
  fit: FitPicture,
  table: TablePicture,
  loss: LossPicture,
  ball: BallPicture,
  odds: OddsPicture,
  sigmoid: SigmoidPicture,
  'log-loss': LogLossPicture,
  softmax: SoftmaxPicture,
  bagging: BaggingPicture,
  weights: WeightsPicture,
  growth: GrowthPicture,
  orders: (props) => <CreditPicture {...props} />,
  shap: CreditPicture,
  folds: FoldsPicture,
  threshold: ThresholdPicture,
  'printed-trees': PrintedTrees,
};

function Rounds(): ReactElement {
  const round = useRound();
  const last = useApp(({ run }) => run?.roundCount ?? 1);
  return (
    <>
      <Slider
        label="Round"
        domain={[1, last]}
        step={1}
        value={round}
        format={formatCount}
        onChange={(picked) => select({ round: picked })}
      />
      <button type="button" disabled={round >= last} onClick={() => select({ round: round + 1 })}>
        Next round
      </button>
    </>
  );
}

interface LessonPictureProps {
  card: Card;
  facts: CardFacts | undefined;
  busy: boolean;
  error: string | undefined;
}

/** A card's one large picture, in place of the screen. */
export function LessonPicture({ card, facts, busy, error }: LessonPictureProps): ReactElement {
  const { drawn: spec, picture: view } = facts ?? {};
  const Picture = spec && (pictures[spec.name] as ComponentType<PictureProps<PictureName>>);
  return (
    <LargeText className="lesson-picture">
      <Framing value={{ busy, rounds: card.follow.includes('round') && <Rounds /> }}>
        {Picture && facts && spec && view ? (
          <Picture {...{ view, facts, spec }} />
        ) : (
          <p className="card empty">{error}</p>
        )}
      </Framing>
    </LargeText>
  );
}
