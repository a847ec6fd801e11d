import { lazy, type ReactElement, Suspense, useMemo, useState } from 'react';
import { Plot } from '../../../shared/charts/Plot';
import { useReducedMotion } from '../../../shared/charts/theme';
import { Guard } from '../../../shared/controls/Guard';
import type { BandActions } from '../../../shared/stage/Bands';
import { groupsAt, isFrom } from '../../../shared/stage/beats';
import { formatError } from '../../../shared/stage/GroupLabels';
import { usePlayhead } from '../../../shared/stage/playhead';
import { SortedPicture } from '../../../shared/stage/SortedPicture';
import { BeatSentence } from '../../../shared/stage/sentences';
import { useBoostView } from '../../../shared/state/boostView';
import { endpoint } from '../../../shared/state/bridge';
import { useStageView } from '../../../shared/state/stageView';
import { select, useApp, usePanelShown } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';
import { sandboxOf } from '../sandbox/shownSandbox';
import { type Moves, usePlay } from './moves';
import { groupText, StageFoot } from './StageFoot';
import { StageHead } from './StageHead';
import { playedBeatMs, steppedBeatMs } from './steps';
import type { StagePlace } from './usePlace';

const CurvePicture = lazy(async () => ({ default: (await import('../../../shared/stage/CurvePicture')).CurvePicture }));
const SurfacePicture = lazy(async () => ({ default: (await import('./SurfacePicture')).SurfacePicture }));
const SplitRoom = lazy(async () => ({ default: (await import('./SplitRoom')).SplitRoom }));
const SumRoom = lazy(async () => ({ default: (await import('./SumRoom')).SumRoom }));
const TreeRoom = lazy(async () => ({ default: (await import('./TreeRoom')).TreeRoom }));

const titles = { split: 'Why this split', sum: 'A model is a sum', tree: 'Tree diagram' } as Record<
  string,
  string | undefined
>;
const listedGroups = 16;

function follow(row: number): void {
  select({ row });
}

/** The picture in words. */
function TextEquivalent({ place }: { place: StagePlace }): ReactElement {
  const beat = place.beats[place.index];
  const { tree } = place.frame;
  const groups = groupsAt(place.frame, beat.depth);
  const leafText = (node: number): string =>
    tree && isFrom(beat, 'average') && beat.depth > 0 ? `, leaf ${formatError(tree.value[node], place)}` : '';
  return (
    <ul className="visually-hidden" aria-label="The groups of rows, from left to right">
      {groups.slice(0, listedGroups).map((node) => (
        <li key={node}>{groupText(place, node) + leafText(node)}</li>
      ))}
      {groups.length > listedGroups && <li>And {groups.length - listedGroups} more. Widen a band to hear its own.</li>}
    </ul>
  );
}

/** One large picture, one sentence and one main button. */
export function StageCard({
  place,
  current,
  moves,
}: {
  place: StagePlace;
  current: boolean;
  moves: Moves;
}): ReactElement {
  const { frame } = place;
  const { picture, magnified, simple } = useStageView();
  const { node, row } = useApp((state) => state.selection);
  const sandbox = useApp(sandboxOf);
  const playing = useBoostView((view) => view.playing);
  const narrates = usePanelShown('narration');
  const isStill = useReducedMotion();
  const pace = playing ? playedBeatMs(frame.round) : steppedBeatMs;
  const moving = usePlayhead(place, isStill ? 0 : pace);
  const arrived = current && moving.resting && moving.place === place;
  usePlay(place, arrived, isStill);
  // Labels would only flicker between quick beats.
  const playhead = playing && pace < 400 && !isStill ? { ...moving, resting: false } : moving;

  const [pointed, setPointed] = useState<number>();
  const actions = useMemo(
    (): BandActions => ({
      onAsk(asked) {
        useBoostView.setState({ playing: false });
        setPointed(undefined);
        select({ node: asked });
      },
      onWiden(widened) {
        setPointed(undefined);
        useStageView.setState({ widened });
      },
      onPoint: setPointed,
    }),
    [],
  );
  const { round, output } = frame;
  const { data: tracked } = useQuery(
    endpoint('stageDetail').followed,
    { round, output, simple, row: row ?? 0 },
    { enabled: row !== undefined && current, keepPrevious: true },
  );
  const followed = useMemo(
    () =>
      tracked?.round === moving.place.frame.round ? { ...tracked, error: tracked.actual - tracked.before } : undefined,
    [tracked, moving.place.frame.round],
  );

  const surface = sandbox?.view === 'surface' && !simple ? sandbox : undefined;
  const ownForm = surface ? 'surface' : frame.curve ? 'main' : 'sorted';
  const asked = node !== undefined && frame.tree?.feature[node] !== undefined ? node : undefined;
  const showing =
    asked !== undefined ? 'split' : picture === 'main' || (picture === 'tree' && !frame.tree) ? ownForm : picture;
  const title = titles[showing];
  const { curve } = playhead.place.frame;
  const shared = { playhead, followed, actions, magnified, neverBlank: frame.neverBlank, onFollow: follow };
  return (
    <section
      className="stage-card"
      aria-label="The stage"
      aria-busy={!current || !frame.exact}
      data-drawn-round={round}
      data-drawn-run={frame.runId}
      data-beat={arrived ? place.beats[place.index].name : undefined}
      data-exact={frame.exact}
    >
      <StageHead place={place} moves={moves} title={title} />
      <Guard what="This picture">
        <Suspense fallback={<div className="stage-room" />}>
          {asked !== undefined && <SplitRoom key={`${place.series} ${round} ${asked}`} place={place} node={asked} />}
          {showing === 'sum' && <SumRoom place={place} onSurface={surface !== undefined} />}
          {showing === 'tree' && <TreeRoom place={place} />}
          {!title && (
            <figure className="stage-room" aria-label="Residuals: the error of each row" data-panel="residuals">
              {narrates && (
                <p
                  className="stage-sentence card-sentence"
                  data-panel="narration"
                  aria-live={playing ? 'off' : 'polite'}
                >
                  <BeatSentence
                    staged={place}
                    beats={place.beats}
                    index={place.index}
                    marks={showing === 'surface' ? 'points' : 'sticks'}
                  />
                </p>
              )}
              <div className="card-body">
                <Plot>
                  {(size) => {
                    if (showing === 'surface' && surface)
                      return <SurfacePicture {...size} playhead={moving} sandbox={surface} pace={isStill ? 0 : pace} />;
                    return curve && playhead.place.form === 'curve' ? (
                      <CurvePicture {...size} {...shared} curve={curve} />
                    ) : (
                      <SortedPicture {...size} {...shared} />
                    );
                  }}
                </Plot>
              </div>
              <TextEquivalent place={place} />
            </figure>
          )}
        </Suspense>
      </Guard>
      <StageFoot
        {...{ place, pointed, showing }}
        followed={row === undefined ? undefined : tracked}
        hasOwnForm={ownForm !== 'sorted'}
        onNextSplit={moves.nextSplit}
      />
    </section>
  );
}
