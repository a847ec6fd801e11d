import { type ReactElement, useMemo } from 'react';
import { Plot } from '../../../shared/charts/Plot';
import { scoreUnit } from '../../../shared/wording/boosting';
import type { Scene } from '../scene';
import { progressAt } from '../steps';
import { TreePlot } from '../tree/TreePlot';
import type { StagePlace } from './usePlace';
import '../marks.css';
import '../tree/tree.css';

/** The round's tree as nodes and links. */
export function TreeRoom({ place: { run, frame } }: { place: StagePlace }): ReactElement | null {
  const scene = useMemo(
    (): Scene => ({
      ...{ ...frame, run, progress: progressAt(frame.tree, undefined), importance: { gain: [], splits: [] } },
      ...{ dots: undefined, picked: undefined, node: undefined, rowChosen: false, glideMs: 0 },
    }),
    [run, frame],
  );
  const { tree } = frame;
  if (!tree) return null;
  return (
    <figure className="stage-room tree-room" aria-label={`Tree ${frame.round}`} data-panel="tree">
      <p className="stage-sentence card-sentence">
        The same questions as a tree. A row walks down to one leaf, which adds to its {scoreUnit(run)}. Press a box to
        see why.
      </p>
      <div className="card-body">
        <Plot>{(size) => <TreePlot scene={scene} tree={tree} levels={undefined} size={size} />}</Plot>
      </div>
    </figure>
  );
}
