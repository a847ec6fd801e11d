import { type ReactElement, type ReactNode, useState } from 'react';
import type { SplitView } from '../../../../engine/explanation/splitView';
import type { CutErrors } from '../../../../engine/explanation/stage/cutErrors';
import { counted } from '../../../../engine/wording';
import { formatNumber, formatPercent } from '../../../shared/charts/format';
import { Plot } from '../../../shared/charts/Plot';
import { short } from '../../../shared/charts/text';
import { Select } from '../../../shared/controls/Choice';
import { joined } from '../../../shared/stage/bandText';
import { endpoint } from '../../../shared/state/bridge';
import { useQuery } from '../../../shared/state/useQuery';
import { residualMeaning } from '../../../shared/wording/boosting';
import { ruleText, separatesBlanks, sideTexts, valueText } from '../../../shared/wording/rules';
import { sumsOf } from '../nodes';
import { GainFormula, GainWorking, LeafWorking, whyItStopped } from '../split/Working';
import { CutSlider } from './CutSlider';
import { CutSticks } from './CutSticks';
import type { StagePlace } from './usePlace';
import '../split/split.css';
import './splitRoom.css';

interface CutProps {
  place: StagePlace;
  view: SplitView;
  errors: CutErrors;
  cut: number;
}

function sideNames({ place, view: { shown }, cut }: CutProps): [string, string] {
  const { feature, bands } = shown.axis;
  const { threshold = 0, leftCount } = shown.cuts[cut];
  const named = (codes: number[]): string =>
    codes.length > 3
      ? `${codes.length} of ${bands?.length} values`
      : codes.map((code) => valueText(place, feature, code)).join(' or ') || 'any other';
  const answers = bands
    ? [named(bands.slice(0, leftCount)), named(bands.slice(leftCount))]
    : separatesBlanks(threshold)
      ? ['not blank', 'blank']
      : sideTexts(place, feature, threshold);
  const name = short(place.run.features[feature].name);
  return [joined(name, answers[0]), joined(name, answers[1])];
}

function verdict(props: CutProps): ReactNode {
  const { place, view, cut } = props;
  const { tree } = place.frame;
  const { cuts, best, axis, offered } = view.shown;
  const { gain, allowed, undrawn } = cuts[cut];
  const question = <strong>{sideNames(props)[0]}</strong>;
  if (tree?.feature[view.node] === axis.feature && cut === best) {
    if (view.recomputed)
      return (
        <>
          {place.run.grownBy} chose {question}. The gains here are <strong>recomputed</strong> on the open rows. Drag
          the cut to try another.
        </>
      );
    const drawnOnly = view.ranking.some((other) => !other.offered) && ' that was drawn';
    const tried = cuts.filter((each) => !each.undrawn).length;
    const among =
      tried < cuts.length
        ? `the ${counted(tried, 'cut')} that it drew at random`
        : `its ${counted(cuts.length, 'cut')}`;
    return cuts.length > 1 ? (
      <>
        {question} won: it gains the most of {among}, and more than any other feature{drawnOnly}. Drag the cut to try
        another.
      </>
    ) : (
      <>
        {question} won: it gains more than any other feature{drawnOnly}. Try another feature.
      </>
    );
  }
  const won = tree?.gain[view.node] ?? 0;
  const why = view.recomputed
    ? ' Both are recomputed on the open rows.'
    : !offered
      ? ' This feature was not among those drawn for this question.'
      : undrawn
        ? ' It was not among the cuts drawn at random.'
        : allowed
          ? ''
          : ' A limit on the size of a leaf rules it out.';
  return (
    <>
      {question} would gain{' '}
      <strong>{won > 0 ? `${formatPercent(Math.max(0, gain) / won)} of the winner's gain` : formatNumber(gain)}</strong>
      .{why}
    </>
  );
}

/** Gain as squared error before minus after. Where the search scores it otherwise, that is said, and the formula shows how. */
function GainInWords({ place: { run, frame }, view, errors, cut }: CutProps): ReactElement {
  const { before } = errors;
  const { after } = errors.cuts[cut];
  const { gain } = view.shown.cuts[cut];
  const isGain = Math.abs(before - after - gain) <= 0.005 * Math.abs(gain);
  const line = (name: string, value: number, from: number, className: string): ReactElement => (
    <div className={`gain-line ${className}`}>
      <span>{name}</span>
      <strong data-value={value}>{formatNumber(value)}</strong>
      <span
        className="gain-bar"
        style={{ marginLeft: `${(100 * from) / (before || 1)}%`, width: `${(100 * value) / (before || 1)}%` }}
      />
    </div>
  );
  const drawn =
    view.shown.dots.rows.length < view.shown.dots.of ? `${counted(view.shown.dots.rows.length, 'row')} are drawn` : '';
  return (
    <div className="gain-lines">
      {line('Squared error before', before, 0, 'before')}
      {line('− after, around the two lines', after, 0, 'after')}
      {line(isGain ? '= gain' : '= fall', before - after, after, 'gain')}
      <p className="muted" data-gain={gain}>
        {!isGain && `The search scores that as a gain of ${formatNumber(gain)}, by the formula. `}
        Height: {residualMeaning(run, frame.round)}
        {drawn && `; ${drawn}`}.
      </p>
    </div>
  );
}

/** Why this split, in the stage's room. */
export function SplitRoom({ place, node }: { place: StagePlace; node: number }): ReactElement | null {
  const { run, frame } = place;
  const { tree, round, output, simple } = frame;
  const [feature, setFeature] = useState<number>();
  const [held, setHeld] = useState<{ view: SplitView; cut: number }>();
  const [showsFormula, setShowsFormula] = useState(false);
  const isLeaf = tree !== undefined && tree.feature[node] < 0;
  const { data, error } = useQuery(
    endpoint('splits').withErrors,
    { address: { round, output, node }, feature, simple },
    { enabled: !isLeaf },
  );
  if (!tree) return null;
  const rows = counted(tree.rows[node], 'row');
  const among =
    node > 0
      ? `Among the ${rows} where ${ruleText(place, tree, node)}`
      : run.settings.rowFraction < 1
        ? `Among the ${rows} drawn for this tree`
        : `Among all ${rows}`;
  const view = data?.view;
  const cut = held && held.view === view ? held.cut : Math.max(0, view?.shown.best ?? 0);
  const props = data && data.view.shown.cuts.length > 0 ? { ...data, place, cut } : undefined;
  const recorded = isLeaf
    ? undefined
    : { gain: tree.gain[node], left: sumsOf(tree, tree.left[node]), right: sumsOf(tree, tree.right[node]) };
  const sentence = isLeaf
    ? whyItStopped(run, tree.leafReason[node])
    : props
      ? verdict(props)
      : view
        ? 'This feature has nowhere to cut here.'
        : (error ?? 'Trying every cut again…');
  const placeName = (at: number): string => {
    const { axis, cuts } = (view as SplitView).shown;
    const { threshold = 0, leftCount = 0 } = cuts[at];
    return separatesBlanks(threshold)
      ? 'blank'
      : short(valueText(place, axis.feature, axis.bands ? axis.bands[leftCount - 1] : threshold), 90);
  };
  return (
    <figure className="stage-room why" aria-label="Why this split" data-panel="split" data-evidence={view && node}>
      <p className="stage-sentence card-sentence" aria-live="polite">
        {sentence}
      </p>
      <div className="card-body why-body">
        <div className="why-pictures">
          <p className="muted ellipsis" title={among}>
            {among}:
          </p>
          {isLeaf && (
            <div className="arithmetic">
              <LeafWorking run={run} tree={tree} node={node} />
            </div>
          )}
          {error && recorded && (
            <div className="arithmetic">
              <GainWorking run={run} whole={sumsOf(tree, node)} cut={recorded} />
            </div>
          )}
          {props && (
            <>
              <Plot>{(size) => <CutSticks {...size} {...props} names={sideNames(props)} />}</Plot>
              <div className="why-slider">
                <Plot>
                  {(size) => (
                    <CutSlider
                      {...size}
                      shown={props.view.shown}
                      cut={cut}
                      placeName={placeName}
                      valueText={sideNames(props)[0]}
                      onChange={(to) => setHeld({ view: props.view, cut: to })}
                    />
                  )}
                </Plot>
              </div>
            </>
          )}
        </div>
        {view && (
          <div className={showsFormula ? 'why-gain wide' : 'why-gain'}>
            {props &&
              (showsFormula ? (
                <div className="arithmetic">
                  <strong className="gain-result">Gain {formatNumber(view.shown.cuts[cut].gain)} =</strong>
                  <GainWorking run={run} whole={view.sums} cut={view.shown.cuts[cut]} />
                  <GainFormula run={run} />
                </div>
              ) : (
                <GainInWords {...props} />
              ))}
            {props && (
              <button type="button" aria-pressed={showsFormula} onClick={() => setShowsFormula(!showsFormula)}>
                The formula
              </button>
            )}
            <Select
              label="Feature"
              value={view.shown.axis.feature}
              options={view.ranking.slice(0, 200).map(({ feature: value, gain }) => ({
                value,
                label: `${short(run.features[value].name, 130)} (${gain === undefined ? 'no cut' : formatNumber(gain)})`,
              }))}
              onChange={setFeature}
            />
          </div>
        )}
      </div>
    </figure>
  );
}
