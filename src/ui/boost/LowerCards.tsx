import { memo, type ReactElement } from 'react';
import { ClassGrid } from './ClassGrid';
import { CompareCard } from './CompareCard';
import { RunCard } from './RunCard';
import { GradientCard } from './row/GradientCard';
import { JourneyCard } from './row/JourneyCard';
import type { Scene } from './scene';
import './lower.css';

/** The cards below the fold, which load after the first picture. */
export const LowerCards = memo(function LowerCards({ scene }: { scene: Scene }): ReactElement {
  const { run, picked } = scene;
  return (
    <>
      <div className="board-row lower">
        {picked && <JourneyCard scene={scene} picked={picked} />}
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
