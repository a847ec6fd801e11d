import { lazy, type ReactElement, Suspense, useEffect } from 'react';
import { useLessons } from '../screens/lessons/store';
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
  const inStory = useStageView((view) => view.story !== undefined);
  useEffect(followAddress, []);
  useEffect(followStoryHistory, []);
  useEffect(() => {
    if (inLesson) useStageView.setState({ layout: 'charts' });
  }, [inLesson]);
  return (
    <div className="app" data-status={status} data-run={runId} data-rounds={rounds} data-threads={threads}>
      <Header />
      <div className="workspace">
        <main>
          <Alerts />
          <Screen />
        </main>
        <Guard what="The lesson">
          <Suspense>{inLesson && <LessonPanel />}</Suspense>
        </Guard>
      </div>
      <Guard what="The story">
        <Suspense>{inStory && <Story />}</Suspense>
      </Guard>
      <DropZone />
    </div>
  );
}
