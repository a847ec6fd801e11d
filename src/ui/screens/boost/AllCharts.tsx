import { type CSSProperties, lazy, memo, type ReactElement, Suspense } from 'react';
import type { RunSummary } from '../../../workers/summaries';
import { useSize } from '../../shared/charts/Plot';
import { Guard } from '../../shared/controls/Guard';
import { NoModel } from '../../shared/run/NoModel';
import { SettingsPanel } from '../../shared/settings/SettingsPanel';
import { useBoostView } from '../../shared/state/boostView';
import { afterFirstPicture } from '../../shared/state/firstPicture';
import { useApp, usePanelShown } from '../../shared/state/store';
import { FitCard } from './dots/FitCard';
import { ResidualCard } from './dots/ResidualCard';
import { ImportanceCard } from './ImportanceCard';
import { LossCard } from './LossCard';
import { PinButton } from './PinButton';
import { RowSummary } from './row/RowSummary';
import { SandboxCard, useSandbox } from './sandbox/slots';
import { type Scene, useScene } from './scene';
import { SplitCard } from './split/SplitCard';
import { isAdded } from './steps';
import { Filmstrip } from './transport/Filmstrip';
import { usePlaying, useTransportKeys } from './transport/moves';
import { Narration } from './transport/Narration';
import { Pseudocode } from './transport/Pseudocode';
import { Transport } from './transport/Transport';
import { TreeCard } from './tree/TreeCard';
import './boost.css';
import './marks.css';
import './transport/transport.css';

const LowerCards = lazy(async () => {
  await afterFirstPicture();
  return { default: (await import('./LowerCards')).LowerCards };
});

const Board = memo(function Board({ scene }: { scene: Scene }): ReactElement {
  const treeShown = usePanelShown('tree');
  const enlarged = useBoostView((view) => view.enlarged) && treeShown && scene.tree !== undefined;
  const stepping = usePanelShown('steps') && scene.progress.phase !== 'whole';
  const sandbox = useSandbox();
  // Without rows there is little to see but the trees, so they come first.
  const treeFirst = enlarged || !scene.dots;
  const fit = (
    <div className="board-row upper">
      {sandbox ? <SandboxCard added={isAdded(scene.progress)} /> : <FitCard scene={scene} />}
      <ResidualCard scene={scene} />
      <LossCard scene={scene} />
    </div>
  );
  const side = (
    <div className="board-side">
      <ImportanceCard scene={scene} />
      {stepping ? <Pseudocode scene={scene} /> : <RowSummary scene={scene} />}
    </div>
  );
  return (
    <div className={treeFirst ? 'board enlarged' : 'board'}>
      {!treeFirst && fit}
      <div className="board-row middle">
        <TreeCard scene={scene} />
        <SplitCard scene={scene} />
        {!enlarged && side}
      </div>
      {treeFirst && fit}
      {enlarged && <div className="board-row lower">{side}</div>}
      <Suspense>
        <LowerCards scene={scene} />
      </Suspense>
    </div>
  );
});

function Rounds({ run }: { run: RunSummary }): ReactElement {
  const { scene, error } = useScene(run);
  const [top, { height }] = useSize<HTMLDivElement>();
  const filmstrip = usePanelShown('filmstrip');
  const narration = usePanelShown('narration');
  usePlaying(scene?.round);
  useTransportKeys();
  return (
    <div
      className="boost"
      style={{ '--top-height': `${height}px` } as CSSProperties}
      data-drawn-round={scene?.round}
      data-drawn-run={scene?.runId}
      data-phase={scene?.progress.phase}
    >
      <div className="boost-page">
        <div ref={top} className="boost-top">
          <Transport run={run} />
          {scene && filmstrip && <Filmstrip scene={scene} />}
          {scene && narration && <Narration scene={scene} />}
        </div>
        {error && (
          <p className="notice error" role="alert">
            {error}
          </p>
        )}
        {scene && <Board scene={scene} />}
      </div>
    </div>
  );
}

export function AllCharts(): ReactElement {
  const run = useApp((state) => state.run);
  return (
    <div className="boost-screen">
      <SettingsPanel>
        <PinButton />
      </SettingsPanel>
      <Guard what="The charts">{run ? <Rounds run={run} /> : <NoModel />}</Guard>
    </div>
  );
}
