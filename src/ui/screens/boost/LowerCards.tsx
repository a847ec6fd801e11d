import { memo, type ReactElement, useRef } from 'react';
import { ClassGrid } from './ClassGrid';
import { CompareCard } from './CompareCard';
import { RunCard } from './RunCard';
import { GradientCard } from './row/GradientCard';
import { RowPathCard } from './row/RowPathCard';
import type { Scene } from './scene';
import { useDebouncedOffscreen } from './useDebouncedOffscreen';
import './lower.css';

const Cards = memo(function Cards({ scene }: { scene: Scene }): ReactElement {
  const { run, picked } = scene;
  return (
    <>
      <div className="board-row lower">
        {picked && <RowPathCard scene={scene} picked={picked} />}
        {picked && <GradientCard scene={scene} picked={picked} />}
      </div>
      <div className="board-row footing">
        {run.task === 'multiclass' && <ClassGrid scene={scene} />}
        <CompareCard run={run} />
        <RunCard run={run} />
      </div>
    </>
  );
});

/** The cards below the fold. They load after the first picture, and cost nothing while the user scrubs above them. */
export function LowerCards({ scene }: { scene: Scene }): ReactElement {
  const ref = useRef<HTMLDivElement>(null);
  return (
    <div ref={ref} className="lower-cards">
      <Cards scene={useDebouncedOffscreen(scene, ref)} />
    </div>
  );
}
