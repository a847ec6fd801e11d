import { type ComponentProps, type ReactElement, useEffect, useMemo, useState } from 'react';
import type { Told } from '../../../workers/endpoints/story';
import { Plot } from '../../shared/charts/Plot';
import { useReducedMotion } from '../../shared/charts/theme';
import { beatIndex, beatsOf } from '../../shared/stage/beats';
import { CurvePicture } from '../../shared/stage/CurvePicture';
import { type Place, usePlayhead } from '../../shared/stage/playhead';
import { SortedPicture } from '../../shared/stage/SortedPicture';
import type { BeatName } from '../../shared/state/stageView';

export type Moment = [round: number, beat: BeatName];

const timeFeatures: number[] = [];

function placeOf({ run, rounds }: Told, [round, beat]: Moment): Place {
  const staged = { run, frame: rounds[round - 1], timeFeatures };
  const form = staged.frame.curve ? 'curve' : 'sorted';
  const beats = beatsOf(staged, form);
  return { ...staged, form, beats, series: run.problem.target, index: beatIndex(beats, beat) };
}

interface ToldPictureProps extends Pick<ComponentProps<typeof CurvePicture>, 'bare' | 'children'> {
  told: Told;
  /** Shown one after another. Under reduced motion, only the last. It must keep its identity. */
  moments: Moment[];
  beatMs: number;
}

/** The stage's own pictures, on a model of the story's. */
export function ToldPicture({ told, moments, beatMs, ...marks }: ToldPictureProps): ReactElement {
  const isStill = useReducedMotion();
  const [reached, setReached] = useState({ moments, at: 0 });
  const at = isStill ? moments.length - 1 : reached.moments === moments ? reached.at : 0;
  const place = useMemo(() => placeOf(told, moments[at]), [told, moments, at]);
  const playhead = usePlayhead(place, isStill ? 0 : beatMs);
  const arrived = playhead.resting && playhead.place === place;
  useEffect(() => {
    if (!arrived || at === moments.length - 1) return;
    const timer = setTimeout(() => setReached({ moments, at: at + 1 }), beatMs * 0.7);
    return () => clearTimeout(timer);
  }, [arrived, at, moments, beatMs]);
  const { curve } = playhead.place.frame;
  return (
    <Plot>
      {(size) =>
        curve ? (
          <CurvePicture {...size} {...marks} playhead={playhead} curve={curve} featureLabel="size in m²" />
        ) : (
          <SortedPicture {...size} playhead={playhead} />
        )
      }
    </Plot>
  );
}
