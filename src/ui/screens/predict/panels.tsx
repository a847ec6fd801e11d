import { type ReactElement, type ReactNode, useId } from 'react';
import { recipes } from '../../../engine/recipes';
import { counted } from '../../../engine/wording';
import type { Preview } from '../../../workers/endpoints/predict';
import { Segmented, Select } from '../../shared/controls/Choice';
import { FileButton } from '../../shared/controls/FileButton';
import { TypedField } from '../../shared/controls/TypedField';
import { loadModel } from '../../shared/state/modelFiles';
import {
  downloadModel,
  type RowSource,
  type Sources,
  setLayout,
  setRows,
  usePredict,
} from '../../shared/state/prediction';
import { useApp, usePanelShown } from '../../shared/state/store';
import { RankingOptions } from './RankingOptions';

function Panel({ panel, title, children }: { panel: string; title: string; children: ReactNode }): ReactElement | null {
  if (!usePanelShown(panel)) return null;
  return (
    <section className="card side-panel" data-panel={panel} aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function RowsPanel({ sources }: { sources: Sources | undefined }): ReactElement {
  const group = useId();
  const target = useApp((state) => state.run?.problem.target);
  const title = useApp((state) => state.source?.origin.title);
  const { file, open, chosen } = sources ?? {};
  const options: [RowSource, string][] = [];
  if (file) options.push(['file', file.file.name]);
  if (open && open.blank > 0 && open.blank < open.all)
    options.push(['blank', `The ${counted(open.blank, 'row')} with a blank ${target}`]);
  if (open) options.push(['all', `All ${counted(open.all, 'row')} of the open table, ${title}`]);
  return (
    <Panel panel="predict-rows" title="Rows to predict">
      <FileButton label="Open a file to predict" onFiles={([picked]) => setRows(picked)} />
      {options.map(([source, label]) => (
        <label key={source} className="row-source">
          <input type="radio" name={group} checked={source === chosen} onChange={() => setRows(source)} />
          {label}
        </label>
      ))}
      <p className="setting-help">Columns match by name, in any order. Others pass through.</p>
    </Panel>
  );
}

export function OutputPanel({ preview }: { preview: Preview | undefined }): ReactElement {
  const id = useId();
  const layout = usePredict((state) => state.layout);
  const classes = useApp((state) => state.run?.classes) ?? [];
  const byId = layout.columns === 'id';
  const columns = preview?.columns ?? [];
  // Names can be any text, so choices go by position, with -1 for "none".
  const choices = (none: string, labels: string[]): { value: number; label: string }[] =>
    [none, ...labels].map((label, index) => ({ value: index - 1, label }));
  return (
    <Panel panel="predict-output" title="Columns to download">
      <Segmented
        label="Which columns"
        hideLabel
        value={layout.columns}
        options={[
          { value: 'all', label: 'All' },
          { value: 'id', label: 'Id and prediction' },
        ]}
        onChange={(chosen) => setLayout({ columns: chosen })}
      />
      {byId && (
        <Select
          label="Id column"
          value={typeof preview?.idColumn === 'string' ? columns.indexOf(preview.idColumn) : -1}
          options={choices('Row number', columns)}
          onChange={(index) => setLayout({ idColumn: columns[index] ?? null })}
        />
      )}
      {byId && classes.length > 0 && (
        <Select
          label="Answer"
          value={layout.probabilityOf === undefined ? -1 : classes.indexOf(layout.probabilityOf)}
          options={choices(
            'Predicted class',
            classes.map((label) => `Probability of ${label}`),
          )}
          onChange={(index) => setLayout({ probabilityOf: classes[index] })}
        />
      )}
      <span className="field prediction-name">
        <label htmlFor={id}>Column name</label>
        <TypedField id={id} text={layout.name} onCommit={(name) => setLayout({ name: name.trim() || 'prediction' })} />
      </span>
      <RankingOptions />
    </Panel>
  );
}

export function ModelPanel(): ReactElement {
  const run = useApp((state) => state.run);
  const preparing = useApp((state) => state.preparing);
  return (
    <Panel panel="model-file" title="Model file">
      {run && (
        <>
          <p>
            Predicts <strong>{run.problem.target}</strong> from {counted(run.problem.features.length, 'column')} with{' '}
            {run.members ? `an average of ${counted(run.members.count, 'model')}` : counted(run.roundsInUse, 'round')}{' '}
            {run.grownBy ? `from ${run.grownBy}` : `of the ${recipes[run.recipe].label} recipe`}.
          </p>
          <button type="button" disabled={preparing || run.status === 'training'} onClick={downloadModel}>
            Save the model
          </button>
        </>
      )}
      <FileButton label="Open a model file" onFiles={([file]) => loadModel(file)} />
      <p className="setting-help">
        A saved model predicts without its training data, here or with <code>boostlab predict</code>. Models of XGBoost,
        LightGBM and CatBoost open too.
      </p>
    </Panel>
  );
}
