import type { ReactElement } from 'react';
import { l2Of, leafIsMeanResidual, leafStatistic } from '../../../../engine/recipes/working';
import { Card } from '../../../shared/charts/Card';
import { formatNumber } from '../../../shared/charts/format';
import { residualMeaning } from '../../../shared/wording/boosting';
import type { Scene } from '../scene';
import { type Phase, stepOf } from '../steps';
import { goToStep } from './moves';

function leafRule({ run }: Scene): string {
  const [statistic, l2] = [leafStatistic(run), l2Of(run)];
  if (statistic) return `${statistic} miss of its rows`;
  if (!leafIsMeanResidual(run)) return `Σ r / (Σ hessian + ${formatNumber(l2)})`;
  return l2 === 0 ? 'mean of its r' : `Σ r / (rows + ${formatNumber(l2)})`;
}

/** One round as code, with the current line lit. Pressing a line goes to it. */
export function Pseudocode({ scene }: { scene: Scene }): ReactElement {
  const { run, round, progress, tree } = scene;
  const lines: [Exclude<Phase, 'whole'>, string][] = [
    ['residuals', `r = ${residualMeaning(run, round)}`],
    ['grow', `split to fit r (${progress.made} of ${progress.splits.length})`],
    ['leaves', `leaf = ${leafRule(scene)}`],
    ['shrink', `leaf = leaf × ${formatNumber(tree?.scale ?? 1)}`],
    ['add', `${run.unit === 'target' ? 'predicted' : 'score'} += leaf`],
  ];
  const leave = (
    <button type="button" onClick={() => goToStep(round, undefined)}>
      Show it whole
    </button>
  );
  return (
    <Card panel="steps" title="One round" picture={false} controls={leave} className="pseudocode">
      <ol>
        {lines.map(([phase, text]) => (
          <li key={phase}>
            <button
              type="button"
              aria-current={phase === progress.phase ? 'step' : undefined}
              onClick={() => goToStep(round, stepOf(phase, progress))}
            >
              <code>{text}</code>
            </button>
          </li>
        ))}
      </ol>
    </Card>
  );
}
