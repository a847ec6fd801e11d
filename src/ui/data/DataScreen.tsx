import type { ReactElement } from 'react';
import { Select } from '../controls/Choice';
import { Notices } from '../controls/Notices';
import { changeTarget } from '../state/opening';
import { showTab, useApp } from '../state/store';
import { changeProblem, train } from '../state/training';

const tasks = [
  { value: 'regression', label: 'Regression' },
  { value: 'classification', label: 'Classification' },
] as const;

function trainAndShow(): void {
  void train();
  showTab('Boost');
}

export function DataScreen(): ReactElement {
  const table = useApp((state) => state.table);
  const problem = useApp((state) => state.problem);
  if (!table || !problem) return <p className="empty">Open a data file or pick a sample.</p>;
  const columns = table.columns.map(({ name }) => ({ value: name, label: name }));
  return (
    <div className="page">
      <div className="row">
        <Select label="Target" value={problem.target} options={columns} onChange={changeTarget} />
        <Select
          label="Task"
          value={problem.task}
          options={tasks}
          onChange={(task) => changeProblem({ ...problem, task })}
        />
        <button type="button" className="primary" onClick={trainAndShow}>
          Train
        </button>
      </div>
      <Notices notices={table.notices} />
    </div>
  );
}
