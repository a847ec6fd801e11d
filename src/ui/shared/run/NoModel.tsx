import type { ReactElement } from 'react';
import { showTab, useApp } from '../state/store';
import { train } from '../state/training';
import { TrainingProgress } from './RunBar';

/** Stands in for a screen that needs a model while there is none. */
export function NoModel(): ReactElement {
  const preparing = useApp((state) => state.preparing);
  const opening = useApp((state) => state.opening !== undefined);
  const target = useApp((state) => state.problem?.target);
  if (preparing || opening) {
    return (
      <div className="empty">
        <TrainingProgress />
      </div>
    );
  }
  return (
    <div className="empty">
      <p>There is no model yet.</p>
      {target !== undefined && (
        <button type="button" className="primary" onClick={train}>
          Learn to predict {target}
        </button>
      )}
      <button type="button" onClick={() => showTab('Data')}>
        Choose the columns
      </button>
    </div>
  );
}
