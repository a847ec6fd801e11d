import { useMemo, useRef } from 'react';
import { quickRows } from '../../../../engine/settings/simple';
import type { StageFrame } from '../../../../workers/endpoints/stage';
import type { RunSummary } from '../../../../workers/summaries';
import { beatIndex, beatsOf, type Form } from '../../../shared/stage/beats';
import type { Place } from '../../../shared/stage/playhead';
import { useBoostView } from '../../../shared/state/boostView';
import { endpoint } from '../../../shared/state/bridge';
import { useStageView } from '../../../shared/state/stageView';
import { useApp } from '../../../shared/state/store';
import { useQuery } from '../../../shared/state/useQuery';

export const stageEndpoint = endpoint('stage');

export interface StagePlace extends Place {
  frame: StageFrame;
}

export interface PlaceQuery {
  /** The last place stays while the next is worked out, also across a retrain. */
  place: StagePlace | undefined;
  /** Whether `place` is the one that is selected. */
  current: boolean;
  error: string | undefined;
}

/** A large table answers from a sample at once, and from all its rows when the stage stands still. */
export function usePlace(own: RunSummary): PlaceQuery {
  const { simple, widened, beat, picture } = useStageView();
  const selection = useApp((state) => state.selection);
  const playing = useBoostView((view) => view.playing);
  const simpleRun = useQuery(stageEndpoint.simpleModel, undefined, { enabled: simple });
  const run = simple ? simpleRun.data : own;
  const round = Math.min(selection.round, run?.roundCount ?? 0);
  const output = Math.min(selection.output, own.start.length - 1);
  const request = { round, output, node: widened, simple };
  // The final importances follow the rounds in use.
  const version = run?.status === 'training' ? -1 : run?.roundsInUse;
  const quick = useQuery(stageEndpoint.frame, { ...request, quick: true }, { enabled: run !== undefined, version });
  const needsAll = (own.rows?.train ?? 0) > quickRows && !playing && !quick.loading && run?.status !== 'training';
  const all = useQuery(stageEndpoint.frame, request, { enabled: run !== undefined && needsAll, version });
  const answer = all.data && !all.loading ? all.data : quick.data;

  const held = useRef<{ run: RunSummary; frame: StageFrame }>(undefined);
  if (run && answer?.runId === run.id && answer.simple === simple) {
    // Stepping on within a round must not trade its exact frame for the sample's.
    const last = held.current?.frame;
    const keeps =
      last?.exact &&
      !answer.exact &&
      (['runId', 'simple', 'round', 'output', 'node'] as const).every((key) => last[key] === answer[key]);
    const frame = keeps ? last : answer;
    if (frame !== last || run !== held.current?.run) held.current = { run, frame };
  }
  const shown = held.current;
  const current =
    shown !== undefined && shown.run === run && shown.frame.round === round && shown.frame.output === output;
  const form: Form = shown?.frame.curve && picture === 'main' ? 'curve' : 'sorted';
  const timeline = useMemo(() => {
    if (!shown) return undefined;
    const { runId, simple, output, timeFeatures } = shown.frame;
    const staged = { ...shown, timeFeatures };
    return { ...staged, form, series: [runId, simple, output, form].join(), beats: beatsOf(staged, form) };
  }, [shown, form]);
  // Until the selected round arrives, the old one stays at its own beat.
  const heldBeat = useRef(beat);
  if (current) heldBeat.current = beat;
  const index = timeline ? beatIndex(timeline.beats, heldBeat.current) : 0;
  const place = useMemo(
    () => timeline && { ...timeline, index: timeline.frame.round > 0 ? index : 0 },
    [timeline, index],
  );
  return { place, current, error: simpleRun.error ?? quick.error ?? all.error };
}
