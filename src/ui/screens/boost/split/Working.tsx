import type { ReactElement, ReactNode } from 'react';
import type { LeafReason, Tree } from '../../../../engine/model/types';
import { lossOf, recipes } from '../../../../engine/recipes';
import { gainTerms, l2Of, leafTerms, type Quotient, type ScoredCut } from '../../../../engine/recipes/working';
import type { Sums } from '../../../../engine/training/types';
import { counted } from '../../../../engine/wording';
import type { RunSummary } from '../../../../workers/summaries';
import { formatNumber, formatSigned } from '../../../shared/charts/format';
import { Formula } from '../../../shared/glossary/Formula';
import { Term } from '../../../shared/glossary/Term';
import { scoreUnit, signClass } from '../../../shared/wording/boosting';
import { sumsOf } from '../nodes';
import { formatGain } from './cutText';

function Part({ over, under, caption }: { over: string; under?: string; caption: string }): ReactElement {
  return (
    <span className="part">
      <span>{over}</span>
      {under && (
        <span className="under">
          <span className="visually-hidden">over </span>
          {under}
        </span>
      )}
      <small>{caption}</small>
    </span>
  );
}

function squared(value: number): string {
  const text = formatNumber(value);
  return /^[\d,.]+$/.test(text) ? `${text}²` : `(${text})²`;
}

function denominator({ sumHessians, l2 }: Quotient): string {
  return formatNumber(sumHessians) + (l2 > 0 ? ` + ${formatNumber(l2)}` : '');
}

/** What stands below the line, in words. */
function denominatorName(run: RunSummary): ReactNode {
  const count = run.problem.weight === undefined ? 'rows' : 'weight';
  return (
    <>
      {lossOf(run).unitHessian ? count : <Term name="Hessian">sum of Hessians</Term>}
      {l2Of(run) > 0 && (
        <>
          {' + '}
          <Term name="L2 penalty">L2</Term>
        </>
      )}
    </>
  );
}

interface GainProps {
  run: RunSummary;
  whole: Sums;
  cut: ScoredCut;
}

/** The recipe's gain formula, filled with one cut's numbers. */
export function GainWorking({ run, whole, cut }: GainProps): ReactElement {
  const terms = gainTerms(run, whole, cut);
  const [left, right] = [`left: ${counted(cut.left.rows, 'row')}`, `right: ${counted(cut.right.rows, 'row')}`];
  if (terms.form === 'newton') {
    const part = (quotient: Quotient, caption: string): ReactElement => (
      <Part over={squared(quotient.sumResiduals)} under={denominator(quotient)} caption={caption} />
    );
    const { heldBack = 0 } = terms;
    const penalised = terms.categoryPenalty > 0;
    return (
      <>
        <p className={penalised || heldBack !== 0 ? 'parts four' : 'parts'}>
          {part(terms.left, left)} + {part(terms.right, right)} −{' '}
          {part(terms.whole, `all ${counted(whole.rows, 'row')}`)}
          {penalised && (
            <>
              {' '}
              − <Part over={formatGain(terms.categoryPenalty)} caption="for luck" />
            </>
          )}
          {heldBack !== 0 && (
            <>
              {heldBack > 0 ? ' − ' : ' + '}
              <Part over={formatGain(Math.abs(heldBack))} caption="correction" />
            </>
          )}
        </p>
        <p className="key">
          Each is (sum of residuals)² / ({denominatorName(run)}).
          {heldBack !== 0 && ' The correction is for monotone rules, and for luck among many levels.'}
          {penalised && (
            <span className="when-roomy">
              {' '}
              Sorting many levels gains something by luck alone, and that is taken off.
            </span>
          )}
        </p>
      </>
    );
  }
  const [leftShare, rightShare] = terms.shares.map(formatNumber);
  if (terms.form === 'means') {
    return (
      <>
        <p className="parts">
          <Part over={leftShare} caption={left} /> × <Part over={rightShare} caption={right} /> ×{' '}
          <Part over={squared(terms.gap)} caption="gap between means" />
        </p>
        <p className="key">This equals the fall in the residuals' variance.</p>
      </>
    );
  }
  return (
    <>
      <p className="parts">
        <Part over={formatGain(terms.whole)} caption="variance" /> −{' '}
        <Part over={`${leftShare} × ${formatGain(terms.left)}`} caption={left} /> −{' '}
        <Part over={`${rightShare} × ${formatGain(terms.right)}`} caption={right} />
      </p>
      <p className="key">Each side counts as its share × its variance.</p>
    </>
  );
}

/** The same in symbols, where the words above are not already all there is to it. */
export function GainFormula({ run }: { run: RunSummary }): ReactElement | null {
  if (recipes[run.recipe].gainPerWeight) {
    return (
      <>
        <Formula
          tex="\text{gain} = \mathrm{Var} - \tfrac{w_L}{w}\mathrm{Var}_L - \tfrac{w_R}{w}\mathrm{Var}_R"
          plain="gain = Var − (wL / w) VarL − (wR / w) VarR"
          block
        />
        <p className="key">w is the rows' weight; L and R are the two sides.</p>
      </>
    );
  }
  if (lossOf(run).unitHessian && l2Of(run) === 0) return null;
  return (
    <>
      <Formula
        tex="\text{gain} = \frac{G_L^2}{H_L+\lambda} + \frac{G_R^2}{H_R+\lambda} - \frac{G^2}{H+\lambda}"
        plain="gain = GL² / (HL + λ) + GR² / (HR + λ) − G² / (H + λ)"
        block
      />
      <p className="key">
        G sums the residuals, H {lossOf(run).unitHessian ? 'counts the rows' : 'the Hessians'}, and λ is the L2 penalty.
      </p>
    </>
  );
}

export function LeafWorking({ run, tree, node }: { run: RunSummary; tree: Tree; node: number }): ReactElement {
  const sums = sumsOf(tree, node);
  const terms = leafTerms(run, sums);
  const rows = counted(sums.rows, 'row');
  if (run.grownBy) {
    return (
      <p>
        This leaf adds <strong data-value={sums.value * tree.scale}>{formatSigned(sums.value * tree.scale)}</strong>, as{' '}
        {run.grownBy} set it.
      </p>
    );
  }
  return (
    <>
      <p>
        This leaf adds{' '}
        <strong className={signClass(sums.value)} data-value={sums.value * tree.scale}>
          {formatSigned(sums.value * tree.scale)}
        </strong>{' '}
        to the {run.unit === 'target' ? 'prediction' : scoreUnit(run)}:
      </p>
      <p className="parts">
        {terms.form === 'quotient' && (
          <>
            <Part over={formatNumber(terms.quotient.sumResiduals)} under={denominator(terms.quotient)} caption={rows} />{' '}
            {terms.clipped ? '→' : '='}{' '}
          </>
        )}
        <Part
          over={formatSigned(sums.value)}
          caption={
            terms.form === 'statistic' ? `${terms.statistic} of ${rows}` : terms.clipped ? 'leaf, at its limit' : 'leaf'
          }
        />{' '}
        then ×{' '}
        <Part
          over={formatNumber(tree.scale)}
          caption={tree.scale === run.settings.learningRate ? 'learning rate' : 'weight'}
        />
      </p>
      <p className="key">
        {terms.form === 'statistic' ? (
          `The leaf is the ${terms.statistic} of actual − predicted.`
        ) : (
          <>The leaf is (sum of residuals) / ({denominatorName(run)}).</>
        )}
      </p>
    </>
  );
}

export function whyItStopped({ settings }: RunSummary, reason: LeafReason | null): string {
  const reasons: Record<LeafReason, string> = {
    maxDepth: `it is at the depth limit, ${settings.maxDepth}`,
    maxLeaves: `cuts that gained more had used up the tree's ${settings.maxLeaves} leaves`,
    minLeafRows: `any cut would leave a side with under ${counted(settings.minLeafRows, 'row')}`,
    minLeafWeight: 'any cut would leave a side under the smallest weight or Hessian sum',
    minGain:
      settings.minGain > 0 ? `no cut gains the ${formatNumber(settings.minGain)} required` : 'no cut gains anything',
    pure: 'its rows all have the same residual',
    noCut: 'no feature tells its rows apart',
    pruned: 'both sides of its cut predicted the same, so Spark removed it',
    unknown: 'of a limit that the imported model does not record',
  };
  return `It stopped because ${reasons[reason ?? 'unknown']}.`;
}
