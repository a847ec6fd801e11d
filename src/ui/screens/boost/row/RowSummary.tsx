import type { ReactElement } from 'react';
import type { PickedRow } from '../../../../workers/endpoints/rounds';
import { Card } from '../../../shared/charts/Card';
import { formatCount, formatNumber, formatPrediction, formatSigned } from '../../../shared/charts/format';
import { short } from '../../../shared/charts/text';
import { usePanelShown } from '../../../shared/state/store';
import { linkName, scoreUnit, shownClass, signClass } from '../../../shared/wording/boosting';
import { valueText } from '../../../shared/wording/rules';
import { revealPanel } from '../reveal';
import type { Scene } from '../scene';

export function rowName({ row }: PickedRow): string {
  return `Row ${formatCount(row + 1)}`;
}

export function actualText({ run }: Scene, { target }: PickedRow): string {
  if (Number.isNaN(target)) return 'blank';
  return run.task === 'regression' ? formatNumber(target) : run.classes[target];
}

/** The row's values of the features that its path asks about. */
function rowFacts(scene: Scene, { path, values }: PickedRow): string {
  const asked = path.slice(0, -1).map((node) => scene.tree?.feature[node] ?? 0);
  const features = [...new Set(asked.length > 0 ? asked : values.slice(0, 3).keys())];
  return features
    .map(
      (feature) =>
        `${short(scene.run.features[feature].name, 180)} ${short(valueText(scene, feature, values[feature]), 110)}`,
    )
    .join(', ');
}

/** The picked row's prediction as a short sum. */
export function RowSummary({ scene }: { scene: Scene }): ReactElement | null {
  const { run, round, output, picked } = scene;
  const pathShown = usePanelShown('row');
  if (!picked) return null;
  const earlier = picked.steps.subarray(0, Math.max(0, round - 1)).reduce((sum, step) => sum + step, 0);
  const steps: [string, number][] = [];
  if (round > 1) steps.push([round === 2 ? 'tree 1' : `trees 1 to ${formatCount(round - 1)}`, earlier]);
  if (round > 0) steps.push([`tree ${formatCount(round)}`, picked.steps[round - 1]]);
  const facts = rowFacts(scene, picked);
  const linked = linkName(run) !== undefined;
  const predicted = formatPrediction(run, picked.after.predicted);
  return (
    <Card
      panel="row-summary"
      title={rowName(picked)}
      controls={
        pathShown && (
          <button type="button" onClick={() => revealPanel('row')}>
            Its path ↓
          </button>
        )
      }
      sentence={<span title={facts}>{facts}</span>}
      picture={false}
      className="row-summary"
    >
      <dl>
        <dt>start{linked && ` (${scoreUnit(run)})`}</dt>
        <dd>{formatNumber(picked.start)}</dd>
        {steps.flatMap(([name, step]) => [
          <dt key={name}>{name}</dt>,
          <dd key={`${name} value`} className={signClass(step)}>
            {formatSigned(step)}
          </dd>,
        ])}
        <dt className="total">{run.task === 'regression' ? 'predicted' : shownClass(run, output)}</dt>
        <dd className="total" data-value={picked.after.predicted}>
          {linked ? `${formatNumber(picked.after.scores[output])} → ${predicted}` : predicted}
        </dd>
        <dt>actual</dt>
        <dd>{short(actualText(scene, picked), 120)}</dd>
      </dl>
    </Card>
  );
}
