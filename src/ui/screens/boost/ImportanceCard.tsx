import { type ReactElement, useState } from 'react';
import { counted } from '../../../engine/wording';
import { type Bar, Bars } from '../../shared/charts/Bars';
import { Card } from '../../shared/charts/Card';
import { formatCount, formatPercent } from '../../shared/charts/format';
import { useSize } from '../../shared/charts/Plot';
import { Segmented } from '../../shared/controls/Choice';
import { Dialog } from '../../shared/controls/Dialog';
import { useBoostView } from '../../shared/state/boostView';
import type { Scene } from './scene';

const barHeight = 20;

const measures = [
  { value: 'gain', label: 'Share of gain' },
  { value: 'splits', label: 'Number of splits' },
] as const;

function barsOf({ run, importance }: Scene, measure: 'gain' | 'splits'): Bar[] {
  const values = importance[measure];

  return [...values.keys()]
    .sort((a, b) => values[b] - values[a])
    .map((feature, rank) => ({
      name: run.features[feature].name,
      value: values[feature],
      text: measure === 'gain' ? formatPercent(values[feature]) : formatCount(values[feature]),
      strong: rank === 0,
    }));
}

function AllFeatures({ scene, onClose }: { scene: Scene; onClose: () => void }): ReactElement {
  const measure = useBoostView((view) => view.importanceMeasure);
  const bars = barsOf(scene, measure);
  const used = bars.filter(({ value }) => value > 0);
  return (
    <Dialog title={`Every feature, up to round ${formatCount(scene.round)}`} onClose={onClose}>
      <Segmented
        label="Measure"
        hideLabel
        value={measure}
        options={measures}
        onChange={(importanceMeasure) => useBoostView.setState({ importanceMeasure })}
      />
      <p className="muted">
        Measures disagree: a feature with many values is asked about often, each time for little gain. Both describe
        training; the Explain screen tests features on held-out rows.
        {used.length < bars.length && ` No split has used the other ${counted(bars.length - used.length, 'feature')}.`}
      </p>
      <Bars bars={used} label="Feature importance" />
    </Dialog>
  );
}

export function ImportanceCard({ scene }: { scene: Scene }): ReactElement {
  const measure = useBoostView((view) => view.importanceMeasure);
  const [ref, { height }] = useSize<HTMLDivElement>();
  const [listing, setListing] = useState(false);
  const bars = barsOf(scene, measure);
  const rounds = scene.round === 1 ? 'round 1' : `rounds 1 to ${formatCount(scene.round)}`;
  const anySplit = bars[0]?.value > 0;
  const all = (
    <button type="button" aria-label={`All ${counted(bars.length, 'feature')}`} onClick={() => setListing(true)}>
      All {formatCount(bars.length)}
    </button>
  );
  return (
    <Card
      panel="importance"
      title="Feature importance"
      sentence={
        anySplit
          ? `${measure === 'gain' ? 'Share of gain' : 'Number of splits'}, ${rounds}.`
          : 'The share of the gain that each feature has earned.'
      }
      picture={anySplit}
      controls={anySplit && all}
    >
      <div ref={ref} className="importance-room">
        {anySplit ? (
          <Bars
            bars={bars.slice(0, Math.max(1, Math.floor(height / barHeight)))}
            label="Largest first"
            max={measure === 'gain' ? Math.max(0.5, bars[0].value) : undefined}
          />
        ) : (
          <p className="empty">No split has been made yet.</p>
        )}
      </div>
      {listing && <AllFeatures scene={scene} onClose={() => setListing(false)} />}
    </Card>
  );
}
