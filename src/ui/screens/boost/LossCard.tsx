import { type ReactElement, useMemo } from 'react';
import { Card } from '../../shared/charts/Card';
import { LossChart, lossesAt } from '../../shared/charts/LossChart';
import { Plot } from '../../shared/charts/Plot';
import { isComparable, usePins } from '../../shared/state/pins';
import { capitalised } from '../../shared/wording/boosting';
import { lossCurves, lossReading } from '../../shared/wording/loss';
import type { Scene } from './scene';
import { roundsAdded } from './steps';
import { goToRound } from './transport/moves';

export function LossCard({ scene }: { scene: Scene }): ReactElement {
  const { run } = scene;
  const pins = usePins((state) => state.pins);
  const curves = useMemo(() => lossCurves(run), [run]);
  const others = useMemo(
    () => pins.filter((pin) => isComparable(pin, run)).map((pin) => ({ ...lossCurves(pin), name: pin.letter })),
    [pins, run],
  );
  const round = roundsAdded(scene);
  const known = run.history.train.length > 0;
  const best = run.bestRound === undefined ? '' : ` The best round is ${run.bestRound}.`;
  return (
    <Card
      panel="loss"
      title="Loss"
      sentence={known && `${capitalised(lossReading(run).name)}; lower is better. Press to jump.`}
      summary={known && `After round ${round}: ${lossesAt(curves, round)}.${best}`}
      picture={known}
      error={known ? undefined : 'This model came without a record of its losses.'}
    >
      <Plot>
        {(size) => (
          <LossChart
            {...{ ...size, curves, others, round }}
            bestRound={run.bestRound}
            label={run.unit === 'target' ? 'error' : 'loss'}
            onPick={goToRound}
          />
        )}
      </Plot>
    </Card>
  );
}
