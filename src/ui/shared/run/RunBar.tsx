import type { ReactElement } from 'react';
import { formatCount } from '../charts/format';
import { Working } from '../controls/Working';
import { useApp } from '../state/store';
import { stopTraining, train } from '../state/training';

/** Progress and Stop while a model trains; otherwise nothing. */
export function TrainingProgress(): ReactElement | null {
  const preparing = useApp((state) => state.preparing);
  const run = useApp((state) => state.run);
  if (preparing) return <Working label="Preparing the rows" onCancel={stopTraining} cancelLabel="Stop" />;
  if (run?.status !== 'training') return null;
  const label = run.averaged === undefined ? `Growing round ${formatCount(run.roundCount + 1)}` : 'Training folds';
  return (
    <Working
      label={label}
      share={run.averaged ?? run.roundCount / run.settings.rounds}
      onCancel={stopTraining}
      cancelLabel="Stop"
    />
  );
}

/** Says so when the model on screen no longer matches the choices on the Data screen. */
export function OutdatedRun(): ReactElement | null {
  const outdated = useApp(({ run, problem, preparing }) => {
    const choices = (of: typeof problem): string =>
      JSON.stringify([
        of?.target,
        of?.task,
        of?.features,
        of?.categorical,
        of?.weight,
        of?.timeColumn,
        of?.exposure,
        of?.logTarget,
        of?.monotone,
        of?.group,
      ]);
    return !preparing && run?.rows !== undefined && choices(run.problem) !== choices(problem);
  });
  if (!outdated) return null;
  return (
    <div className="notice alert warning outdated" role="status">
      <p>The column choices have changed since this model was made.</p>
      <button type="button" className="primary" onClick={train}>
        Update the model
      </button>
    </div>
  );
}
