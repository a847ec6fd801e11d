import { type ReactElement, useId } from 'react';
import { recipes } from '../../../engine/recipes';
import { metricsTable, tunableMetrics } from '../../../engine/settings/metrics';
import { MAX_FOLDS, MAX_TRIALS, trialCount, tunableSettings } from '../../../engine/settings/search';
import { settingsTable } from '../../../engine/settings/table';
import type { TuningPlan } from '../../../engine/settings/tuning';
import type { SettingName } from '../../../engine/settings/types';
import { counted } from '../../../engine/wording';
import { formatCount } from '../../shared/charts/format';
import { Segmented, Select } from '../../shared/controls/Choice';
import { TypedField } from '../../shared/controls/TypedField';
import { useApp, usePanelShown } from '../../shared/state/store';
import { changeForm, startSearch, useTune } from '../../shared/state/tuning';
import { type AxisText, axesOf, readForm, suggestedAxis, taskOf } from '../../shared/state/tuningForm';
import { describeFolds } from './wording';

const foldOptions = Array.from({ length: MAX_FOLDS }, (_, index) => ({
  value: index + 1,
  label: describeFolds(index + 1),
}));

interface AxisFieldProps {
  axis: AxisText;
  mistake: string | undefined;
  onChange: (text: string) => void;
  onRemove: (() => void) | undefined;
}

function AxisField({ axis: { name, text }, mistake, onChange, onRemove }: AxisFieldProps): ReactElement {
  const id = useId();
  const { matchesMllib } = recipes[useApp((state) => state.recipe)];
  const { label, names } = settingsTable[name];
  return (
    <div className="axis-field" data-axis={name}>
      <div className="setting-head">
        <label htmlFor={id}>
          {label}
          {matchesMllib && names.spark && <code>{names.spark}</code>}
        </label>
        {onRemove && (
          <button type="button" className="quiet" aria-label={`Remove ${label}`} onClick={onRemove}>
            Remove
          </button>
        )}
      </div>
      <input
        id={id}
        type="text"
        value={text}
        aria-invalid={mistake !== undefined}
        aria-describedby={mistake && `${id}-mistake`}
        onChange={(event) => onChange(event.target.value)}
      />
      {mistake && (
        <p id={`${id}-mistake`} className="setting-help rejected">
          {mistake}
        </p>
      )}
    </div>
  );
}

function Draws({ draws }: { draws: number }): ReactElement {
  const id = useId();
  const commit = (text: string): void =>
    changeForm({ draws: Math.max(1, Math.min(MAX_TRIALS, Math.round(Number(text)) || draws)) });
  return (
    <span className="field">
      <label htmlFor={id}>Draws</label>
      <TypedField id={id} text={String(draws)} numeric onCommit={commit} />
    </span>
  );
}

function describeWork(plan: TuningPlan): string {
  const count = trialCount(plan);
  if (count > MAX_TRIALS)
    return `${formatCount(count)} combinations are more than the limit of ${formatCount(MAX_TRIALS)}. Remove values, or draw at random.`;
  const stops = plan.axes.some(({ name }) => name === 'rounds')
    ? ' Searching the rounds turns early stopping off.'
    : '';
  return `${counted(count, 'combination')} on ${describeFolds(plan.folds)} of the training rows. Other settings stay as on Boost.${stops}`;
}

export function SearchForm(): ReactElement | null {
  const app = useApp();
  const form = useTune((state) => state.form);
  const running = useTune((state) => state.progress !== undefined);
  if (!usePanelShown('search')) return null;
  const axes = axesOf(form, app);
  const { plan, mistakes } = readForm(form, app);
  const unused = tunableSettings(app.recipe).filter((name) => !axes.some((axis) => axis.name === name));
  return (
    <section className="card side-panel" data-panel="search" aria-label="Search">
      <h2>Settings to try, {recipes[app.recipe].label} recipe</h2>
      <Segmented
        label="Kind of search"
        hideLabel
        value={form.search}
        options={[
          { value: 'grid', label: 'Grid' },
          { value: 'random', label: 'Random' },
        ]}
        onChange={(search) => changeForm({ search })}
      />
      <p className="setting-help">
        {form.search === 'grid'
          ? 'Every combination of the listed values is tried.'
          : "Numbers are drawn between each list's smallest and largest value."}
      </p>
      {axes.map((axis) => (
        <AxisField
          key={axis.name}
          axis={axis}
          mistake={mistakes.get(axis.name)}
          onChange={(text) => changeForm({ axes: axes.map((other) => (other === axis ? { ...axis, text } : other)) })}
          onRemove={axes.length > 1 ? () => changeForm({ axes: axes.filter((other) => other !== axis) }) : undefined}
        />
      ))}
      <Select<SettingName | ''>
        label="Add a setting"
        hideLabel
        value=""
        options={[
          { value: '', label: 'Add a setting…' },
          ...unused.map((value) => ({ value, label: settingsTable[value].label })),
        ]}
        onChange={(name) => name && changeForm({ axes: [...axes, suggestedAxis(app, name)] })}
      />
      {form.search === 'random' && <Draws draws={form.draws} />}
      <Select label="Check on" value={form.folds} options={foldOptions} onChange={(folds) => changeForm({ folds })} />
      <Select
        label="Metric"
        value={plan.metric}
        options={tunableMetrics(taskOf(app)).map((value) => ({ value, label: metricsTable[value].label }))}
        onChange={(metric) => changeForm({ metric })}
      />
      <button
        type="button"
        className="primary"
        disabled={running || mistakes.size > 0 || trialCount(plan) > MAX_TRIALS}
        onClick={() => startSearch()}
      >
        Start the search
      </button>
      {mistakes.size === 0 && <p className="setting-help">{describeWork(plan)}</p>}
    </section>
  );
}
