import { lazy, type ReactElement } from 'react';
import { useStageView } from '../../shared/state/stageView';
import { useApp } from '../../shared/state/store';
import { Stage } from './stage/Stage';

const AllCharts = lazy(async () => ({ default: (await import('./AllCharts')).AllCharts }));

/** The stage draws rows, so a model that was opened without them gets the charts. */
export function BoostScreen(): ReactElement {
  const layout = useStageView((view) => view.layout);
  const lacksRows = useApp(({ run }) => run !== undefined && !run.rows?.train);
  return layout === 'charts' || lacksRows ? <AllCharts /> : <Stage />;
}
