import { lazy, type ReactElement, Suspense, useEffect } from 'react';
import { provideRoom, useCatalog, useLessons } from '../screens/lessons/course/store';
import { Guard } from '../shared/controls/Guard';
import { useStageView } from '../shared/state/stageView';
import { useApp } from '../shared/state/store';
import { followStoryHistory } from '../shared/state/storyHistory';
import { Alerts } from './Alerts';
import { DropZone } from './DropZone';
import { Header } from './Header';
import { Screen } from './Screen';
import { followAddress } from './share/address';
import './app.css';

const LessonPanel = lazy(async () => ({ default: (await import('../screens/lessons/LessonPanel')).LessonPanel }));

const MistakesDialog = lazy(async () => ({
  default: (await import('../screens/lessons/MistakesDialog')).MistakesDialog,
}));

const Story = lazy(async () => ({ default: (await import('../screens/story/Story')).Story }));

/** The `data-` attributes tell scripts what the page is doing. */
export function App(): ReactElement {
  const status = useApp(({ opening, preparing, run }) =>
    opening ? 'opening' : preparing ? 'training' : (run?.status ?? 'idle'),
  );
  const runId = useApp((state) => state.run?.id);
  const rounds = useApp((state) => state.run?.roundCount);
  const threads = useApp((state) => state.run?.threads);
  const inLesson = useLessons((state) => state.active !== undefined);
  const covered = useLessons((state) => state.covering);
  const hasMistakes = useCatalog(({ mistakes }) => mistakes.length > 0);
  const inStory = useStageView((view) => view.story !== undefined);
  useEffect(followAddress, []);
  useEffect(followStoryHistory, []);
  return (
    <div className="app" data-status={status} data-run={runId} data-rounds={rounds} data-threads={threads}>
      <Header />
      <div className="workspace">
        <main>
          <Alerts />
          {covered ? (
            <div ref={provideRoom} id="screen" className="screen" role="tabpanel" aria-label="Boost screen" />
          ) : (
            <Screen />
          )}
        </main>
        <Guard what="The lesson">
          <Suspense>{inLesson && <LessonPanel />}</Suspense>
          <Suspense>{hasMistakes && <MistakesDialog />}</Suspense>
        </Guard>
      </div>
      <Guard what="The story">
        <Suspense>{inStory && <Story />}</Suspense>
      </Guard>
      <DropZone />
    </div>
  );
}
