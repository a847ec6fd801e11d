import type { ReactElement, ReactNode } from 'react';
import type { LeafReason, Tree } from '../../../../engine/model/types';
import type { Cut, Sums } from '../../../../engine/training/types';
import { counted } from '../../../../engine/wording';
import type { RunSummary } from '../../../../workers/summaries';
import { formatNumber, formatSigned } from '../../../shared/charts/format';
import { Formula } from '../../../shared/glossary/Formula';
import { Term } from '../../../shared/glossary/Term';
import { hessiansAreWeights, sumsOf, zeroIfNegligible } from '../nodes';
import { scoreUnit, signClass } from '../wording';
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

function denominator({ settings }: RunSummary, { sumHessians }: Sums): string {
  return formatNumber(sumHessians) + (settings.l2 > 0 ? ` + ${formatNumber(settings.l2)}` : '');
}

/** What stands below the line, in words. */
function denominatorName(run: RunSummary): ReactNode {
  const count = run.problem.weight === undefined ? 'rows' : 'weight';
  return (
    <>
      {hessiansAreWeights(run) ? count : <Term name="Hessian">sum of Hessians</Term>}
      {run.recipe !== 'spark' && run.settings.l2 > 0 && (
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
  cut: Pick<Cut, 'left' | 'right' | 'gain'>;
}

function NewtonGain({ run, whole, cut }: GainProps): ReactElement {
  const part = (side: string, sums: Sums): ReactElement => (
    <Part
      over={squared(zeroIfNegligible(sums.sumResiduals, cut.left.sumResiduals))}
      under={denominator(run, sums)}
      caption={`${side} ${counted(sums.rows, 'row')}`}
    />
  );
  const score = ({ sumResiduals, sumHessians }: Sums): number => sumResiduals ** 2 / (sumHessians + run.settings.l2);
  const parted = score(cut.left) + score(cut.right);
  // A tree keeps only the gain that is left, so the charge is what the formula does not account for.
  const charge = parted - score(whole) - cut.gain;
  const charged = charge > 1e-9 * parted;
  return (
    <>
      <p className={charged ? 'parts four' : 'parts'}>
        {part('left:', cut.left)} + {part('right:', cut.right)} − {part('all', whole)}
        {charged && (
          <>
            {' '}
            − <Part over={formatGain(charge)} caption="for luck" />
          </>
        )}
      </p>
      <p className="key">
        Each is (sum of residuals)² / ({denominatorName(run)}).
        {charged && (
          <span className="when-roomy"> Sorting many levels gains something by luck alone, and that is taken off.</span>
        )}
      </p>
    </>
  );
}

/** Without the variances, which a tree does not keep, the same gain follows from the two means. */
function VarianceGain({ whole, cut: { left, right } }: GainProps): ReactElement {
  const share = (side: Sums): string => formatNumber(side.sumHessians / whole.sumHessians);
  // Equal residuals leave a variance of rounding error, of either sign.
  const variance = ({ variance = 0, value }: Sums): string => formatGain(variance > 1e-12 * value ** 2 ? variance : 0);
  const caption = (name: string, side: Sums): string => `${name}: ${counted(side.rows, 'row')}`;
  if (whole.variance === undefined || left.variance === undefined || right.variance === undefined) {
    return (
      <>
        <p className="parts">
          <Part over={share(left)} caption={caption('left', left)} /> ×{' '}
          <Part over={share(right)} caption={caption('right', right)} /> ×{' '}
          <Part over={squared(left.value - right.value)} caption="gap between means" />
        </p>
        <p className="key">This equals the fall in the residuals' variance.</p>
      </>
    );
  }
  return (
    <>
      <p className="parts">
        <Part over={variance(whole)} caption="variance" /> −{' '}
        <Part over={`${share(left)} × ${variance(left)}`} caption={caption('left', left)} /> −{' '}
        <Part over={`${share(right)} × ${variance(right)}`} caption={caption('right', right)} />
      </p>
      <p className="key">Each side counts as its share × its variance.</p>
    </>
  );
}

/** The recipe's gain formula, filled with one cut's numbers. */
export function GainWorking(props: GainProps): ReactElement {
  return props.run.recipe === 'spark' ? <VarianceGain {...props} /> : <NewtonGain {...props} />;
}

/** The same in symbols, where the words above are not already all there is to it. */
export function GainFormula({ run }: { run: RunSummary }): ReactElement | null {
  if (run.recipe === 'spark') {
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
  if (hessiansAreWeights(run) && run.settings.l2 === 0) return null;
  return (
    <>
      <Formula
        tex="\text{gain} = \frac{G_L^2}{H_L+\lambda} + \frac{G_R^2}{H_R+\lambda} - \frac{G^2}{H+\lambda}"
        plain="gain = GL² / (HL + λ) + GR² / (HR + λ) − G² / (H + λ)"
        block
      />
      <p className="key">
        G sums the residuals, H {hessiansAreWeights(run) ? 'counts the rows' : 'the Hessians'}, and λ is the L2 penalty.
      </p>
    </>
  );
}

export function LeafWorking({ run, tree, node }: { run: RunSummary; tree: Tree; node: number }): ReactElement {
  const sums = sumsOf(tree, node);
  const spark = run.recipe === 'spark';
  const median = !spark && run.loss === 'absolute';
  const step = sums.sumResiduals / (sums.sumHessians + run.settings.l2);
  const clipped = run.unit === 'logTarget' && Math.abs(step) > Math.abs(sums.value) * (1 + 1e-9);
  const rows = counted(sums.rows, 'row');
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
        {!median && (
          <>
            <Part
              over={formatNumber(sums.sumResiduals)}
              under={spark ? formatNumber(sums.sumHessians) : denominator(run, sums)}
              caption={rows}
            />{' '}
            {clipped ? '→' : '='}{' '}
          </>
        )}
        <Part
          over={formatSigned(sums.value)}
          caption={clipped ? 'leaf, at its limit' : median ? `median of ${rows}` : 'leaf'}
        />{' '}
        then ×{' '}
        <Part
          over={formatNumber(tree.scale)}
          caption={tree.scale === run.settings.learningRate ? 'learning rate' : 'weight'}
        />
      </p>
      <p className="key">
        {median ? (
          'The leaf is the median of actual − predicted.'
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
