import type { ReactElement } from 'react';
import type { Evaluation } from '../../../engine/evaluation/types';
import { ruleOf } from '../../../engine/settings/resolve';
import { Select } from '../../shared/controls/Choice';
import { FileButton } from '../../shared/controls/FileButton';
import { SettingControl } from '../../shared/settings/SettingControl';
import { useSetting } from '../../shared/settings/useSettings';
import { setTestFile, useTestFile } from '../../shared/state/evaluation';
import { useTable } from '../../shared/state/formulas';
import { isLocked, shownRecipe } from '../../shared/state/settingValues';
import { useApp, usePanelShown } from '../../shared/state/store';
import { changeProblem, changeSettings, train } from '../../shared/state/training';
import { groupedBy, refit } from './actions';

function TimeColumn(): ReactElement | null {
  const problem = useApp((state) => state.problem);
  const table = useTable();
  if (!problem || !table) return null;
  const names = table.columns
    .filter(({ name, type }) => name !== problem.target && (type === 'date' || type === 'number'))
    .map(({ name }) => name);
  const choose = (name: string): void => {
    changeProblem({ ...problem, timeColumn: name || undefined });
    void train();
  };
  const options = [{ value: '', label: 'File order' }, ...names.map((name) => ({ value: name, label: name }))];
  return <Select label="Ordered by" value={problem.timeColumn ?? ''} options={options} onChange={choose} />;
}

function GroupColumn(): ReactElement | null {
  const problem = useApp((state) => state.problem);
  const table = useTable();
  if (!problem || !table) return null;
  const names = table.columns.map(({ name }) => name).filter((name) => name !== problem.target);
  const options = [{ value: '', label: 'None' }, ...names.map((name) => ({ value: name, label: name }))];
  const choose = (name: string): void => {
    changeProblem(groupedBy(problem, name || undefined));
    void train();
  };
  return <Select label="Group by" value={problem.group ?? ''} options={options} onChange={choose} />;
}

const BEST_FOLDS = 5;

/** One press for an average of folds, and one to go back. A recipe without folds has neither. */
function BestAccuracy(): ReactElement | null {
  const offered = useApp((state) => ruleOf(shownRecipe(state), 'folds') !== undefined);
  const averages = Number(useSetting('folds')) > 1;
  if (!offered) return null;
  if (averages) {
    return (
      <button type="button" onClick={() => changeSettings({ folds: undefined })}>
        Back to one model
      </button>
    );
  }
  return (
    <>
      <button type="button" onClick={() => changeSettings({ folds: BEST_FOLDS, validation: undefined })}>
        Best accuracy
      </button>
      <p className="setting-help">Averages models from {BEST_FOLDS} folds. It takes about eight times as long.</p>
    </>
  );
}

/** How rows are held out, and the optional test file. */
export function SplitPanel({ evaluation }: { evaluation: Evaluation | undefined }): ReactElement | null {
  const locked = useApp(isLocked);
  const split = useSetting('split');
  const testShare = useSetting('test');
  const holdsOut = useApp(({ run }) => run?.rows !== undefined && run.rows.validation + run.rows.test > 0);
  const testFile = useTestFile();
  if (!usePanelShown('split')) return null;
  return (
    <section className="card side-panel" data-panel="split" aria-label="Held-out rows">
      <h2>Held-out rows</h2>
      {!locked && (
        <>
          <SettingControl name="split" />
          {split === 'time' && <TimeColumn />}
          <GroupColumn />
          <SettingControl name="validation" />
          {(!testFile || Number(testShare) > 0) && <SettingControl name="test" />}
          <BestAccuracy />
          {evaluation && holdsOut && (
            <button type="button" onClick={() => refit(evaluation)}>
              Refit on all rows
            </button>
          )}
        </>
      )}
      <FileButton label="Open a test file" onFiles={([file]) => setTestFile(file)} />
      {testFile ? (
        <>
          <p>
            The test rows are <strong>{testFile.file.name}</strong>.
            {!locked && Number(testShare) > 0 && ' The test share above is held out but not scored.'}
          </p>
          <button type="button" onClick={() => setTestFile(undefined)}>
            Remove the test file
          </button>
        </>
      ) : (
        <p className="setting-help">A second file with the same features and the target. Columns match by name.</p>
      )}
    </section>
  );
}
