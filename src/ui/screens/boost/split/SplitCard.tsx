import type { ReactElement } from 'react';
import type { PlacedCut, SplitView } from '../../../../engine/explanation/splitView';
import type { Tree } from '../../../../engine/model/types';
import { counted } from '../../../../engine/wording';
import { Card } from '../../../shared/charts/Card';
import { formatPercent } from '../../../shared/charts/format';
import { Plot, useSize } from '../../../shared/charts/Plot';
import { useBoostView } from '../../../shared/state/boostView';
import { select } from '../../../shared/state/store';
import { answerText, ruleText } from '../../../shared/wording/rules';
import { sumsOf } from '../nodes';
import type { Scene } from '../scene';
import { CutChart } from './CutChart';
import { cutText, formatGain } from './cutText';
import { FeatureRanking } from './FeatureRanking';
import { openNode } from './openNode';
import { type Evidence, useEvidence } from './useEvidence';
import { GainFormula, GainWorking, LeafWorking, whyItStopped } from './Working';
import './split.css';

const title = 'Why this split';

/** From this height on there is room for the formula in symbols and a bar for more features. */
const roomyHeight = 420;

interface NodeProps {
  scene: Scene;
  tree: Tree;
  node: number;
}

interface VerdictProps {
  whose: string;
  feature: string;
  answer: string;
  gain: number;
  note?: string;
}

function Verdict({ whose, feature, answer, gain, note }: VerdictProps): ReactElement {
  return (
    <p className="verdict">
      {whose}:{' '}
      <span className="ellipsis" title={feature}>
        {feature}
      </span>{' '}
      <span className="ellipsis answer-text" title={answer}>
        {answer}
      </span>{' '}
      <strong data-gain={gain}>
        gain {formatGain(gain)}
        {note && ` (${note})`}
      </strong>
    </p>
  );
}

/** What the tree itself records, which needs no rows. */
function Recorded({ scene, tree, node }: NodeProps): ReactElement {
  if (tree.feature[node] < 0) return <LeafWorking run={scene.run} tree={tree} node={node} />;
  const answer = answerText(scene, tree, tree.left[node], 90);
  const cut = { gain: tree.gain[node], left: sumsOf(tree, tree.left[node]), right: sumsOf(tree, tree.right[node]) };
  return (
    <>
      <Verdict
        whose={scene.run.grownBy ? "The tree's cut" : 'Best cut'}
        feature={scene.run.features[tree.feature[node]].name}
        answer={/^[≤<≥>] /.test(answer) ? answer : `is ${answer}`}
        gain={tree.gain[node]}
      />
      <GainWorking run={scene.run} whole={sumsOf(tree, node)} cut={cut} />
    </>
  );
}

function Tried({
  scene,
  tree,
  node,
  view,
  cut,
  own,
}: NodeProps & { view: SplitView; cut: PlacedCut; own: boolean }): ReactElement {
  const guessing = useBoostView((state) => state.guessing);
  const won = !own && view.shown.axis.feature === tree.feature[node];
  const compared = !guessing && !won && tree.gain[node] > 0;
  const share = compared ? `${formatPercent(Math.max(0, cut.gain) / tree.gain[node])} of best` : undefined;
  const note = cut.undrawn ? share : !cut.allowed ? 'not allowed' : view.shown.offered ? share : 'not offered';
  return (
    <>
      <Verdict
        whose={own ? 'Yours' : won ? (view.recomputed ? "The tree's cut" : 'Best cut') : 'Its best'}
        feature={scene.run.features[view.shown.axis.feature].name}
        answer={cutText(scene, view.shown.axis, cut)}
        gain={cut.gain}
        note={note}
      />
      <GainWorking run={scene.run} whole={view.sums} cut={cut} />
    </>
  );
}

function NoChart({ scene, node, evidence }: NodeProps & { evidence: Evidence }): ReactElement {
  if (evidence.error) return <p className="empty">{evidence.error}</p>;
  if (!scene.run.rows) return <p className="empty">Open the model's data file to see every cut that was tried.</p>;
  if (!evidence.onRequest) return <p className="empty">Trying every cut again…</p>;
  return (
    <div className="empty">
      <button type="button" onClick={() => select({ node })}>
        Try every cut again
      </button>
      With this many rows it takes a moment.
    </div>
  );
}

function NodeWorking({ evidence, ...props }: NodeProps & { evidence: Evidence }): ReactElement {
  const { scene, tree, node } = props;
  const { view, loading } = evidence;
  const guess = useBoostView((state) => state.guess);
  const guessing = useBoostView((state) => state.guessing);
  const chosenFeature = useBoostView((state) => state.splitFeature);
  const [ref, { height }] = useSize<HTMLDivElement>();
  const roomy = height >= roomyHeight;
  const cuts = view?.shown.cuts ?? [];
  const guessed = guess?.feature === view?.shown.axis.feature ? cuts.findIndex(({ at }) => at === guess?.at) : -1;
  const own = guessed >= 0 || guessing;
  // A guess starts at the leftmost cut, so that it does not reveal the best one.
  const held = guessed >= 0 ? guessed : guessing ? 0 : (view?.shown.best ?? -1);
  const hold = ({ at, gain }: PlacedCut): void => {
    if (!view || loading) return;
    const best = view.ranking[0].gain ?? 0;
    useBoostView.setState({ guess: { feature: view.shown.axis.feature, at, gain, share: best > 0 ? gain / best : 0 } });
  };
  const tried = view && !loading && cuts[held] && (own || chosenFeature !== undefined || tree.feature[node] >= 0);
  const leaf = tree.feature[node] < 0 && !own && chosenFeature === undefined;
  return (
    <div
      ref={ref}
      className={`split-room${loading ? ' stale' : ''}${roomy ? ' roomy' : ''}`}
      data-evidence={view && !loading ? node : undefined}
    >
      {view ? (
        <Plot>
          {(size) => (
            <CutChart
              scene={scene}
              node={view.node}
              shown={view.shown}
              held={leaf ? -1 : held}
              hidden={guessing}
              leaf={tree.feature[view.node] < 0 ? view.sums : undefined}
              onHold={hold}
              size={size}
            />
          )}
        </Plot>
      ) : (
        <NoChart {...props} evidence={evidence} />
      )}
      <div className={tree.feature[node] < 0 ? 'arithmetic first' : 'arithmetic'}>
        {tried ? <Tried {...props} view={view} cut={cuts[held]} own={own} /> : !guessing && <Recorded {...props} />}
        {roomy && !leaf && <GainFormula run={scene.run} />}
      </div>
      {view && <FeatureRanking features={scene.run.features} view={view} roomy={roomy} hidden={guessing} />}
    </div>
  );
}

function GuessButton(): ReactElement {
  const guessing = useBoostView((state) => state.guessing);
  const change = guessing ? { guessing: false } : { guessing: true, guess: undefined, playing: false };
  return (
    <button type="button" className={guessing ? 'primary' : undefined} onClick={() => useBoostView.setState(change)}>
      {guessing ? 'Reveal' : 'Guess first'}
    </button>
  );
}

export function SplitCard({ scene }: { scene: Scene }): ReactElement {
  const { tree, run } = scene;
  const node = openNode(scene);
  const evidence = useEvidence(scene, node);
  if (!tree)
    return (
      <Card
        panel="split"
        title={title}
        picture={false}
        error="The start makes no split. Go to round 1 to see the first."
      />
    );
  const isLeaf = tree.feature[node] < 0;
  const rows = counted(tree.rows[node], 'row');
  const all = run.settings.rowFraction < 1 ? `the ${rows} drawn for this tree` : `all ${rows}`;
  const among = node === 0 ? `Drag the cut across ${all}.` : `Among the ${rows} where ${ruleText(scene, tree, node)}.`;
  const cuts = evidence.view?.shown.cuts ?? [];
  const tried = cuts.filter(({ undrawn }) => !undrawn).length;
  const sampled = tried < cuts.length && `It tried ${counted(tried, 'random cut')} (the bars) on ${rows}.`;
  const drawable = evidence.view !== undefined || evidence.loading;
  const sentence = isLeaf
    ? whyItStopped(run, tree.leafReason[node])
    : sampled || (drawable || node > 0 ? among : `Among ${all}.`);
  return (
    <Card
      panel="split"
      title={`${isLeaf ? `${title} ends in a leaf` : title}${run.grownBy && run.rows ? ' (recomputed)' : ''}`}
      sentence={<span title={sentence}>{sentence}</span>}
      controls={evidence.view && !isLeaf && <GuessButton />}
      picture={run.rows !== undefined}
      busy={evidence.loading}
      className={isLeaf ? 'split-card' : 'split-card one-line'}
    >
      <NodeWorking scene={scene} tree={tree} node={node} evidence={evidence} />
    </Card>
  );
}
