import { type ReactElement, useState } from 'react';
import { counted } from '../../../../engine/wording';
import { Card } from '../../../shared/charts/Card';
import { formatCount, formatNumber } from '../../../shared/charts/format';
import { Plot } from '../../../shared/charts/Plot';
import { shapeOf } from '../../../shared/charts/treeShape';
import { Select } from '../../../shared/controls/Choice';
import { useBoostView } from '../../../shared/state/boostView';
import { scoreUnit, shownClass } from '../../../shared/wording/boosting';
import { takesBlanks } from '../../../shared/wording/rules';
import type { Scene } from '../scene';
import { moveRounds } from '../transport/moves';
import { marksBlanks } from './marks';
import { TreePlot } from './TreePlot';
import './tree.css';

function StartingConstant({ scene: { run, output } }: { scene: Scene }): ReactElement {
  return (
    <div className="empty">
      <p className="constant" data-value={run.start[output]}>
        <strong>{formatNumber(run.start[output])}</strong>
        {scoreUnit(run)}, for every row
      </p>
      {run.roundCount > 0 && (
        <button type="button" onClick={() => moveRounds(1)}>
          Add the first tree
        </button>
      )}
    </div>
  );
}

export function TreeCard({ scene }: { scene: Scene }): ReactElement {
  const { run, tree, round, output, picked } = scene;
  const [levels, setLevels] = useState(0);
  const enlarged = useBoostView((view) => view.enlarged);
  if (!tree) {
    return (
      <Card
        panel="tree"
        title="Tree: none yet"
        sentence="Round 0 is a constant. Every tree is added to it."
        picture={false}
      >
        <StartingConstant scene={scene} />
      </Card>
    );
  }
  const { deepest, leaves } = shapeOf(tree);
  const choices = Array.from({ length: Math.max(deepest, levels) + 1 }, (_, value) => ({
    value,
    label: value === 0 ? 'Levels that fit' : counted(value, 'level'),
  }));
  const controls = (
    <>
      {(deepest > 2 || levels > 0) && (
        <Select label="Levels shown" hideLabel value={levels} options={choices} onChange={setLevels} />
      )}
      <button type="button" onClick={() => useBoostView.setState({ enlarged: !enlarged })}>
        {enlarged ? 'Make smaller' : 'Enlarge'}
      </button>
    </>
  );
  const blanks = tree.left.some(
    (left, node) =>
      marksBlanks(scene, tree, node) && [left, tree.right[node]].some((child) => takesBlanks(scene, tree, child)),
  );
  const unit = run.unit === 'target' ? 'Pick a box to see why.' : `Leaves are in ${scoreUnit(run)}.`;
  const path = !picked
    ? ''
    : scene.rowChosen
      ? ` The lit path is row ${formatCount(picked.row + 1)}.`
      : ' Pick a dot to light its path.';
  return (
    <Card
      panel="tree"
      title={`Tree ${formatCount(round)}${run.task === 'multiclass' ? ` for ${shownClass(run, output)}` : ''}`}
      sentence={`${unit}${path}${blanks ? ' Blank cells follow ◆.' : ''}`}
      summary={`${counted(leaves[0], 'leaf', 'leaves')}, depth ${deepest}.`}
      controls={controls}
    >
      <Plot>{(size) => <TreePlot scene={scene} tree={tree} levels={levels || undefined} size={size} />}</Plot>
    </Card>
  );
}
