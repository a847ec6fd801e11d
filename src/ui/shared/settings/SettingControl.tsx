import { type ReactElement, useId, useState } from 'react';
import { belongsToOtherLoss, type LossName, lossesFor } from '../../../engine/losses';
import { recipes } from '../../../engine/recipes';
import { describeAllowed, parseSetting, ruleOf, type SettingValue } from '../../../engine/settings/resolve';
import { settingsTable } from '../../../engine/settings/table';
import type { Allowed, SettingName } from '../../../engine/settings/types';
import { TypedField } from '../controls/TypedField';
import { isLocked, shapeOf, shownRecipe } from '../state/settingValues';
import { useApp } from '../state/store';
import { changeSettings } from '../state/training';
import { nearestStop, sliderStops } from './slider';
import { useSetting } from './useSettings';

function asText(value: SettingValue, allowed: Allowed): string {
  return 'percent' in allowed ? `${Number((Number(value) * 100).toPrecision(10))}%` : String(value);
}

/** A share may be typed as 80%, 80 or 0.8. */
function fromText(text: string, allowed: Allowed): string {
  const number = Number(text.replace('%', ''));
  const isPercent = 'percent' in allowed && (text.includes('%') || number > 1);
  return isPercent ? String(Number((number / 100).toPrecision(12))) : text;
}

/** One row of the settings table as a control. Changing it retrains. Nothing is drawn if the recipe or loss lacks it. */
export function SettingControl({ name, hideHelp }: { name: SettingName; hideHelp?: boolean }): ReactElement | null {
  const id = useId();
  const recipe = useApp(shownRecipe);
  const disabled = useApp(isLocked);
  const classes = useApp((state) => shapeOf(state).classes);
  const value = useSetting(name);
  const loss = useSetting('loss') as LossName;
  const [rejected, setRejected] = useState<string>();
  const allowed = ruleOf(recipe, name)?.allowed;
  if (!allowed || value === undefined || belongsToOtherLoss(name, loss)) return null;

  const { label, help, names } = settingsTable[name];
  const change = (next: SettingValue | undefined): void => {
    setRejected(undefined);
    void changeSettings({ [name]: next });
  };
  const commit = (text: string): void => {
    try {
      change(text.trim() === '' ? undefined : parseSetting(recipe, name, fromText(text, allowed)));
    } catch {
      setRejected(`"${text}" is not allowed. Use ${describeAllowed(allowed)}.`);
    }
  };
  const stops = 'min' in allowed ? sliderStops(allowed) : [];
  const suits = (choice: string): boolean =>
    name !== 'loss' || choice === value || lossesFor(classes).some((loss) => loss === choice);

  return (
    <div className="setting" data-setting={name}>
      <div className="setting-head">
        <label id={`${id}-label`} htmlFor={id}>
          {label}
          {recipes[recipe].matchesMllib && names.spark && <code>{names.spark}</code>}
        </label>
        {allowed.kind === 'choice' ? (
          <select id={id} value={String(value)} disabled={disabled} onChange={(event) => change(event.target.value)}>
            {allowed.choices
              .filter((choice) => suits(choice.value))
              .map((choice) => (
                <option key={choice.value} value={choice.value}>
                  {choice.label}
                </option>
              ))}
          </select>
        ) : allowed.kind === 'boolean' ? (
          <input
            id={id}
            type="checkbox"
            checked={value === true}
            disabled={disabled}
            onChange={(event) => change(event.target.checked)}
          />
        ) : (
          <TypedField
            id={id}
            text={asText(value, allowed)}
            numeric={allowed.kind !== 'text'}
            disabled={disabled}
            onCommit={commit}
          />
        )}
      </div>
      {stops.length > 0 && (
        <input
          type="range"
          aria-labelledby={`${id}-label`}
          aria-valuetext={asText(value, allowed)}
          disabled={disabled}
          max={stops.length - 1}
          value={nearestStop(stops, Number(value))}
          onChange={(event) => change(stops[event.target.valueAsNumber])}
        />
      )}
      {rejected ? (
        <p className="setting-help rejected" role="alert">
          {rejected}
        </p>
      ) : (
        !hideHelp && <p className="setting-help">{help}</p>
      )}
    </div>
  );
}
