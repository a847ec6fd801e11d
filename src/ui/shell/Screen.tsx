import { type ComponentType, lazy, type ReactElement, Suspense } from 'react';
import { BoostScreen } from '../screens/boost/BoostScreen';
import { Guard } from '../shared/controls/Guard';
import { NoModel } from '../shared/run/NoModel';
import { OutdatedRun, TrainingProgress } from '../shared/run/RunBar';
import { RoundsInUse } from '../shared/settings/RoundsInUse';
import { type Tab, useApp } from '../shared/state/store';

/** Boost is the first picture; the others load when they are first shown. */
const screens: Record<Tab, ComponentType> = {
  Data: lazy(async () => ({ default: (await import('../screens/data/DataScreen')).DataScreen })),
  Boost: BoostScreen,
  Evaluate: lazy(async () => ({ default: (await import('../screens/evaluate/EvaluateScreen')).EvaluateScreen })),
  Tune: lazy(async () => ({ default: (await import('../screens/tune/TuneScreen')).TuneScreen })),
  Explain: lazy(async () => ({ default: (await import('../screens/explain/ExplainScreen')).ExplainScreen })),
  Predict: lazy(async () => ({ default: (await import('../screens/predict/PredictScreen')).PredictScreen })),
};

const withRunBar: Tab[] = ['Evaluate', 'Tune', 'Explain', 'Predict'];
const needingModel: Tab[] = ['Evaluate', 'Explain'];

export function Screen(): ReactElement {
  const tab = useApp((state) => state.tab);
  const hasRun = useApp((state) => state.run !== undefined);
  const Content = needingModel.includes(tab) && !hasRun ? NoModel : screens[tab];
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
