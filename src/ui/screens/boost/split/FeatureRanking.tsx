import { type ReactElement, useMemo } from 'react';
import type { Feature } from '../../../../engine/data/features/types';
import type { SplitView } from '../../../../engine/explanation/splitView';
import { Select } from '../../../shared/controls/Choice';
import { useBoostView } from '../../../shared/state/boostView';
import { formatGain } from './cutText';

type Rival = SplitView['ranking'][number];

function gainText({ gain, offered }: Rival): string {
  if (!offered) return 'not offered';
  return gain === undefined ? 'no cut' : formatGain(gain);
}

function show(splitFeature: number): void {
  useBoostView.setState({ splitFeature, guess: undefined });
}

interface FeatureRankingProps {
  features: Feature[];
  view: SplitView;
  /** Stacks several bars, where otherwise two share a line with the list of all features. */
  roomy: boolean;
  /** Keeps gains and their order out of sight. */
  hidden: boolean;
}

/** Each feature's best cut. Choosing one draws its cuts. */
export function FeatureRanking({
  features,
  view: { ranking, shown },
  roomy,
  hidden,
}: FeatureRankingProps): ReactElement {
  const list = useMemo(() => {
    const rivals = hidden ? ranking.toSorted((a, b) => a.feature - b.feature) : ranking;
    const options = rivals.map((rival) => ({
      value: rival.feature,
      label:
        features[rival.feature].name +
        (hidden || (!roomy && rival.feature === shown.axis.feature) ? '' : `: ${gainText(rival)}`),
    }));
    return (
      <Select
        label={
          hidden
            ? 'Feature to cut'
            : `Best cut of each ${ranking.length < features.length ? `of the ${ranking.length} best features` : 'feature'}`
        }
        hideLabel={!roomy && !hidden}
        value={shown.axis.feature}
        options={options}
        onChange={show}
      />
    );
  }, [features, ranking, shown, hidden, roomy]);
  const rivals = roomy
    ? ranking.slice(0, 5)
    : ranking.filter(({ feature }) => feature !== shown.axis.feature).slice(0, 2);
  const others = hidden ? [] : rivals;
  const most = ranking[0].gain || 1;
  return (
    <div className={roomy || hidden ? 'rivals' : 'rivals snug'}>
      {list}
      <div className="rival-bars">
        {!roomy && others.length > 0 && <span className="muted">vs</span>}
        {others.map((rival) => (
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
