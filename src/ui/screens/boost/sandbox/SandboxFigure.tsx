import { type ReactElement, useId, useState } from 'react';
import { counted } from '../../../../engine/wording';
import type { Picture } from '../../../../workers/endpoints/sandbox';
import { Card } from '../../../shared/charts/Card';
import { formatNumber, formatPercent } from '../../../shared/charts/format';
import { Plot } from '../../../shared/charts/Plot';
import { Segmented, Select } from '../../../shared/controls/Choice';
import { changeScatter, sandboxEndpoint } from '../../../shared/sandbox/actions';
import { type Sandbox, sizeRange } from '../../../shared/sandbox/catalog';
import { useSandboxState } from '../../../shared/sandbox/store';
import { useRound } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import { Arithmetic } from './Arithmetic';
import { PointPlot } from './PointPlot';
import type { Tool } from './usePointEditing';
import './sandbox.css';

const tools = [
  { value: 'drag', label: 'Drag' },
  { value: 'add', label: 'Add' },
  { value: 'erase', label: 'Erase' },
] as const;

interface SliderProps {
  label: string;
  text: string;
  value: number;
  range: { min: number; max: number; step: number };
  onChange: (value: number) => void;
}

function Slider({ label, text, value, range, onChange }: SliderProps): ReactElement {
  const id = useId();
  return (
    <div className="sandbox-slider">
      <label htmlFor={id}>{label}</label>
      <strong aria-hidden="true">{text}</strong>
      <input
        id={id}
        type="range"
        {...range}
        value={value}
        aria-valuetext={text}
        onChange={(event) => onChange(event.target.valueAsNumber)}
      />
    </div>
  );
}

function ScatterControls(): ReactElement {
  const { noise, size, seed } = useSandboxState((state) => state.scatter);
  const edited = useSandboxState((state) => state.edited);
  return (
    <>
      <Slider
        label="Noise"
        text={formatPercent(noise)}
        value={noise}
        range={{ min: 0, max: 1, step: 0.05 }}
        onChange={(value) => changeScatter({ noise: value })}
      />
      <Slider
        label="Points"
        text={String(size)}
        value={size}
        range={{ ...sizeRange, step: 20 }}
        onChange={(value) => changeScatter({ size: value })}
      />
      <button type="button" onClick={() => changeScatter(edited ? {} : { seed: seed + 1 })}>
        {edited ? 'Undo my edits' : 'New points'}
      </button>
    </>
  );
}

function summarise({ field, classes }: Picture): string {
  const [first] = field;
  if (classes.length === 0)
    return `The prediction runs between ${formatNumber(Math.min(...first))} and ${formatNumber(Math.max(...first))}.`;
  const shares = field.map((own, label) => {
    const won = own.filter((probability, cell) => field.every((other) => probability >= other[cell])).length;
    return `${classes[label]} on ${formatPercent(won / own.length)}`;
  });
  return `The likeliest mark is ${shares.join(', ')} of the area.`;
}

function PointFigure({ sandbox, rounds }: { sandbox: Sandbox; rounds: number }): ReactElement {
  const { data: picture, loading, error } = useQuery(sandboxEndpoint.picture, { rounds }, { keepPrevious: true });
  const [kind, setKind] = useState<Tool['kind']>('drag');
  const [label, setLabel] = useState(0);
  const [refusal, setRefusal] = useState<string>();
  const levels = sandbox.columns.at(-1)?.levels;
  const tool: Tool = kind === 'add' ? { kind, label: levels && label } : { kind };
  const after = `after ${counted(picture?.rounds ?? rounds, 'round')}`;
  const drawn = levels
    ? `Shading: the likeliest mark ${after}, stronger where surer.`
    : `The line is the prediction ${after}${picture?.earlier ? ', dashed a round earlier' : ''}.`;
  return (
    <Card
      panel="fit"
      title="Fit so far"
      className="sandbox"
      sentence={`${drawn}${picture?.heldOut.length ? ' Hollow points are held out.' : ''}`}
      summary={picture && summarise(picture)}
      busy={loading}
      error={error}
    >
      <Plot>
        {(size) => <PointPlot sandbox={sandbox} picture={picture} tool={tool} size={size} report={setRefusal} />}
      </Plot>
      <div className="sandbox-controls">
        <Segmented label="What pressing the chart does" hideLabel value={kind} options={tools} onChange={setKind} />
        {kind === 'add' && levels && (
          <Select
            label="Mark"
            value={label}
            options={levels.map((name, value) => ({ value, label: name }))}
            onChange={setLabel}
          />
        )}
        <ScatterControls />
        {refusal && (
          <p className="setting-help rejected" role="alert">
            {refusal}
          </p>
        )}
      </div>
    </Card>
  );
}

export function SandboxFigure({ sandbox, added }: { sandbox: Sandbox; added: boolean }): ReactElement | null {
  const round = useRound();
  const ready = useSandboxState(({ id }) => id === sandbox.id);
  if (!ready) return null;
  return sandbox.view === 'arithmetic' ? (
    <Arithmetic round={round} />
  ) : (
    <PointFigure sandbox={sandbox} rounds={added ? round : Math.max(0, round - 1)} />
  );
}
