import { type ReactElement, useMemo } from 'react';
import type { SplitView } from '../../../engine/explanation/splitView';
import type { Feature } from '../../../engine/features/types';
import { formatNumber } from '../../charts/format';
import { Select } from '../../controls/Choice';
import { useBoostView } from '../view';

type Rival = SplitView['ranking'][number];

function gainText({ gain, offered }: Rival): string {
  if (!offered) return 'not offered';
  return gain === undefined ? 'no cut' : formatNumber(gain);
}

function show(splitFeature: number): void {
  useBoostView.setState({ splitFeature, guess: undefined });
}

interface RivalsProps {
  features: Feature[];
  view: SplitView;
  /** How many get a bar; the list holds them all. */
  bars: number;
  /** Keeps gains and their order out of sight. */
  hidden: boolean;
}

/** Each feature's best cut. Choosing one draws its cuts. */
export function Rivals({ features, view: { ranking, shown }, bars, hidden }: RivalsProps): ReactElement {
  const list = useMemo(() => {
    const rivals = hidden ? ranking.toSorted((a, b) => a.feature - b.feature) : ranking;
    const options = rivals.map((rival) => ({
      value: rival.feature,
      label: features[rival.feature].name + (hidden ? '' : `: ${gainText(rival)}`),
    }));
    return (
      <Select
        label={hidden ? 'Feature to cut' : 'Best cut of each feature'}
        value={shown.axis.feature}
        options={options}
        onChange={show}
      />
    );
  }, [features, ranking, shown, hidden]);
  const most = ranking[0].gain || 1;
  return (
    <div className="rivals">
      {list}
      <div className={bars > 3 ? 'rival-bars stacked' : 'rival-bars'}>
        {(hidden ? [] : ranking.slice(0, bars)).map((rival) => (
          <button
            key={rival.feature}
            type="button"
            title={features[rival.feature].name}
            aria-pressed={rival.feature === shown.axis.feature}
            onClick={() => show(rival.feature)}
          >
            <span
              className="fill"
              style={{ width: `${Math.max(0, Math.min(100, (100 * (rival.gain ?? 0)) / most))}%` }}
            />
            <span className="ellipsis">{features[rival.feature].name}</span>
            <span>{gainText(rival)}</span>
          </button>
        ))}
      </div>
    </div>
  );
}
