import { type ComponentType, lazy, type ReactElement, Suspense } from 'react';
import { Guard } from '../controls/Guard';
import { RoundsInUse } from '../settings/RoundsInUse';
import { type Tab, tabs, useApp } from '../state/store';
import { NoModel } from './NoModel';
import { OutdatedRun, TrainingProgress } from './RunBar';

const modules = import.meta.glob<Record<string, ComponentType>>('../*/?*Screen.tsx');

/** Each screen is `<tab>/<Tab>Screen.tsx`, loaded when it is first shown. */
const screens = new Map(
  tabs.map((tab) => {
    const load = async (): Promise<{ default: ComponentType }> => {
      const module = await modules[`../${tab.toLowerCase()}/${tab}Screen.tsx`]();
      return { default: module[`${tab}Screen`] };
    };
    return [tab, lazy(load)];
  }),
);

const withRunBar: Tab[] = ['Evaluate', 'Tune', 'Explain', 'Predict'];
const needingModel: Tab[] = ['Evaluate', 'Explain'];

export function Screen(): ReactElement {
  const tab = useApp((state) => state.tab);
  const hasRun = useApp((state) => state.run !== undefined);
  const Content = needingModel.includes(tab) && !hasRun ? NoModel : (screens.get(tab) as ComponentType);
  return (
    <div id="screen" className="screen" role="tabpanel" aria-label={`${tab} screen`}>
      {tab !== 'Data' && <OutdatedRun />}
      {hasRun && withRunBar.includes(tab) && (
        <div className="run-bar">
          <RoundsInUse />
          <TrainingProgress />
        </div>
      )}
      <Guard key={tab} what="This screen">
        <Suspense>
          <Content />
        </Suspense>
      </Guard>
    </div>
  );
}
