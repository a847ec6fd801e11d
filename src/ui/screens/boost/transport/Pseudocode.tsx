import type { ReactElement } from 'react';
import { Card } from '../../../shared/charts/Card';
import { formatNumber } from '../../../shared/charts/format';
import type { Scene } from '../scene';
import { type Phase, stepOf } from '../steps';
import { residualMeaning } from '../wording';
import { goToStep } from './moves';

function leafRule({ run: { recipe, loss, settings } }: Scene): string {
  if (recipe === 'spark' || (loss === 'squared' && settings.l2 === 0)) return 'mean of its r';
  if (loss === 'absolute') return 'median miss of its rows';
  return `Σ r / (${loss === 'squared' ? 'rows' : 'Σ hessian'} + ${formatNumber(settings.l2)})`;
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
