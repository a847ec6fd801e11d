import type { ReactElement, ReactNode } from 'react';
import type { ModelSum, RowSum } from '../../../../engine/explanation/stage/sum';
import { counted } from '../../../../engine/wording';
import { formatCount, formatPrediction } from '../../../shared/charts/format';
import { Plot } from '../../../shared/charts/Plot';
import { type Face, SumPicture } from '../../../shared/stage/SumPicture';
import { endpoint } from '../../../shared/state/bridge';
import { useApp } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import { linkName, predictedName, scoreUnit } from '../../../shared/wording/boosting';
import { ScoreSurface } from './surfaces';
import type { StagePlace } from './usePlace';

const surfaceFace: Face = (values, reach) => (
  <Plot>{(size) => <ScoreSurface {...size} values={values} reach={reach} />}</Plot>
);

function sentence({ run, frame }: StagePlace, sum: ModelSum | RowSum): ReactNode {
  const link = linkName(run);
  const parts = (
    <>
      The model is its start plus <strong>{counted(sum.round, 'tree')}</strong>
      {link && `, in ${scoreUnit(run)}`}.
    </>
  );
  if (!('rows' in sum)) return <>{parts} Each picture shows what one of them adds. No tree is ever changed.</>;
  const result = link && `, whose ${predictedName(run, frame.output)} is then ${formatPrediction(run, sum.predicted)}`;
  return (
    <>
      {parts} Each picture shows what one adds for the same {sum.rows.length} rows. The numbers are those of the shaded
      row {formatCount(sum.rows[sum.example] + 1)}
      {result}.
    </>
  );
}

export function SumRoom({ place, onSurface }: { place: StagePlace; onSurface: boolean }): ReactElement {
  const { round, output, simple, curve } = place.frame;
  const row = useApp(({ selection }) => selection.row);
  const alongCurve = curve !== undefined && row === undefined;
  const plain = useQuery(
    endpoint('stageDetail').sum,
    { round, output, simple, row, alongCurve },
    { enabled: !onSurface },
  );
  const surfaces = useQuery(endpoint('sandbox').sum, { round, output }, { enabled: onSurface });
  const { data: sum, error } = onSurface ? surfaces : plain;
  return (
    <figure className="stage-room" aria-label="A model is a sum">
      <p className="stage-sentence card-sentence">{sum ? sentence(place, sum) : error}</p>
      <div className="card-body">{sum && <SumPicture sum={sum} face={onSurface ? surfaceFace : undefined} />}</div>
    </figure>
  );
}
