import type { ReactElement, ReactNode } from 'react';
import type { Ranking } from '../../../engine/evaluation/deciding/types';
import type { Evaluation } from '../../../engine/evaluation/types';
import type { Misfit } from '../../../workers/endpoints/deciding';
import { Card } from '../../shared/charts/Card';
import { formatPercent } from '../../shared/charts/format';
import { Plot } from '../../shared/charts/Plot';
import { Scroller } from '../../shared/controls/Scroller';
import { RankingChart, SegmentsChart, segmentsHeight } from './decidingCharts';
import {
  errorSentence,
  formatAmount,
  gainsSentence,
  hitsName,
  profitSentence,
  segmentSentence,
} from './decidingWording';

export function RankingCards({ evaluation, ranking }: { evaluation: Evaluation; ranking: Ranking }): ReactElement {
  return (
    <div className="ranking-cards">
      <Card
        panel="gains"
        title={ranking.profit ? 'Profit curve' : 'Gains curve'}
        sentence={
          ranking.profit
            ? profitSentence(evaluation, ranking)
            : `How much of ${hitsName(evaluation)} the highest predictions reach.`
        }
      >
        <Plot height={320}>{(size) => <RankingChart {...size} evaluation={evaluation} ranking={ranking} />}</Plot>
      </Card>
      <Card panel="deciles" title="Deciles" picture={false} sentence={gainsSentence(evaluation, ranking)}>
        <Scroller label="Lift and gains by decile">
          <table className="table">
            <thead>
              <tr>
                {['Decile', 'Predicted', 'Actual', 'Lift', 'Gains'].map((name) => (
                  <th key={name} scope="col" className="number">
                    {name}
                  </th>
                ))}
              </tr>
            </thead>
            <tbody>
              {Array.from(ranking.deciles.entries(), ([rank, { predicted, actual, lift, gain }]) => (
                <tr key={rank}>
                  <th scope="row" className="number">
                    {rank + 1}
                  </th>
                  <td className="number">{formatAmount(evaluation, predicted)}</td>
                  <td className="number">{formatAmount(evaluation, actual)}</td>
                  <td className="number">{lift.toFixed(2)}</td>
                  <td className="number">{formatPercent(gain)}</td>
                </tr>
              ))}
            </tbody>
          </table>
        </Scroller>
      </Card>
    </div>
  );
}

interface MisfitProps {
  evaluation: Evaluation;
  misfit: Misfit;
  controls?: ReactNode;
}

export function MisfitCard({ evaluation, misfit, controls }: MisfitProps): ReactElement {
  const { column, segments, worst } = misfit;
  return (
    <Card
      panel="actual-expected"
      title="Actual against expected"
      controls={controls}
      sentence={`By ${column}. A dot outside its grey band is further from the prediction than luck usually puts it. ${errorSentence(misfit)}`}
    >
      <Plot height={segmentsHeight(segments)}>
        {(size) => <SegmentsChart {...size} evaluation={evaluation} segments={segments} />}
      </Plot>
      <p>
        <strong>Worst segments.</strong>{' '}
        {worst.length === 0 && 'No level or band of a feature is off by more than luck explains.'}
      </p>
      <ul className="worst-segments">
        {worst.map((segment) => (
          <li key={segment.column}>{segmentSentence(evaluation, segment)}.</li>
        ))}
      </ul>
    </Card>
  );
}
