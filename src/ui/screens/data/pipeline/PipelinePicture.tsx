import { type ReactElement, useId, useState } from 'react';
import type { RowPassage } from '../../../../workers/endpoints/spark';
import { Card } from '../../../shared/charts/Card';
import { formatCount } from '../../../shared/charts/format';
import { TypedField } from '../../../shared/controls/TypedField';
import { settledRounds, spark } from '../../../shared/run/spark';
import { select, useApp } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import { followedInputs, type PipelineStep, stepsOf } from './steps';
import './pipeline.css';

const FEW_INPUTS = 7;
const MANY_INPUTS = 200;

const partNames = { train: 'a training row', validation: 'a validation row', test: 'a test row' };

function StepBox({ title, purpose, entries, drops }: PipelineStep): ReactElement {
  return (
    <li className="pipeline-step">
      <h3>{title}</h3>
      <p className="muted">{purpose}</p>
      <div>
        <dl>
          {entries.map(({ name, text, effect }) => (
            <div key={name} className={effect}>
              <dt title={name}>{name}</dt>
              <dd title={text}>{effect === 'kept' ? text : <strong>{text}</strong>}</dd>
            </div>
          ))}
        </dl>
        {drops && <p className="notice warning">The row is dropped here, and gets no prediction.</p>}
      </div>
    </li>
  );
}

function RowPicker({ row, nextWithBlank }: Pick<RowPassage, 'row' | 'nextWithBlank'>): ReactElement {
  const id = useId();
  const rowCount = useApp((state) => state.table?.rowCount ?? 1);
  const goTo = (text: string): void => {
    const typed = Math.round(Number(text.replaceAll(',', '')));
    if (Number.isFinite(typed)) select({ row: Math.min(Math.max(typed, 1), rowCount) - 1 });
  };
  return (
    <div className="row">
      <span className="field">
        <label htmlFor={id}>Row to follow</label>
        <TypedField id={id} text={String(row + 1)} numeric onCommit={goTo} />
      </span>
      <button type="button" onClick={() => select({ row: (row + 1) % rowCount })}>
        Next row
      </button>
      {nextWithBlank !== undefined && (
        <button type="button" onClick={() => select({ row: nextWithBlank })}>
          Next with a blank
        </button>
      )}
    </div>
  );
}

/** The stages between the file and a prediction, with one row passing through them. Drawn once there is a model. */
export function PipelinePicture(): ReactElement | null {
  const run = useApp((state) => state.run);
  const row = useApp((state) => state.selection.row);
  const [showsMany, setShowsMany] = useState(false);
  const version = run && [settledRounds(run), run.decision];
  const { data, loading, error } = useQuery(spark.passage, { row }, { enabled: run?.rows !== undefined, version });
  if (!run?.rows) return null;
  const followed = data && followedInputs(data, showsMany ? MANY_INPUTS : FEW_INPUTS);
  const part = data?.part ? partNames[data.part] : 'left out of training';
  return (
    <Card
      panel="pipeline"
      title="Pipeline"
      sentence={
        data &&
        `Row ${formatCount(data.row + 1)}, ${part}, on its way to a prediction. Each stage learned from the training rows only; what it changes is in bold.`
      }
      picture={false}
      busy={loading}
      error={error}
    >
      {data && followed && (
        <>
          <RowPicker row={data.row} nextWithBlank={data.nextWithBlank} />
          <ol className="pipeline-steps">
            {stepsOf(data, run, followed).map((box, place) => (
              // biome-ignore lint/suspicious/noArrayIndexKey: an imported pipeline may repeat a stage
              <StepBox key={place} {...box} />
            ))}
          </ol>
          {data.inputs.length > FEW_INPUTS && (
            <p className="row muted">
              Showing {followed.size} of {formatCount(data.inputs.length)} features.
              <button type="button" onClick={() => setShowsMany(!showsMany)}>
                {showsMany ? 'Show fewer' : 'Show more'}
              </button>
            </p>
          )}
        </>
      )}
    </Card>
  );
}
