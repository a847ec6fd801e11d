import { lazy, type ReactElement, type ReactNode, Suspense, useState } from 'react';
import { recipes } from '../../../engine/recipes';
import { settingNames } from '../../../engine/settings/resolve';
import { settingsTable } from '../../../engine/settings/table';
import type { SettingRow } from '../../../engine/settings/types';
import { isLocked, shownRecipe } from '../state/settingValues';
import { useApp, usePanelShown } from '../state/store';
import { configure } from '../state/training';
import { RecipePicker } from './RecipePicker';
import { SettingControl } from './SettingControl';

const SparkNotes = lazy(async () => ({ default: (await import('./SparkNotes')).SparkNotes }));

type Group = SettingRow<unknown>['group'];

const foldedGroups: [Group, string][] = [
  ['trees', 'Trees'],
  ['stopping', 'Stopping'],
  ['split', 'Held-out rows'],
  ['features', 'Features'],
];

/** The side panel: five settings in view and the rest folded away. `children` go beneath. */
export function SettingsPanel({ children }: { children?: ReactNode }): ReactElement | null {
  const recipe = useApp(shownRecipe);
  const locked = useApp(isLocked);
  const changed = useApp((state) => Object.keys(state.overrides).length > 0);
  const [unfolded, setUnfolded] = useState(false);
  if (!usePanelShown('settings')) return null;
  const controls = (group: Group): ReactElement[] =>
    settingNames(recipe)
      .filter((name) => settingsTable[name].group === group)
      .map((name) => <SettingControl key={name} name={name} />);
  return (
    <section className="settings" aria-label="Settings" data-panel="settings">
      <RecipePicker />
      {locked && (
        <p className="setting-help">These are the open model's settings. Open its data file to change them.</p>
      )}
      {controls('main')}
      <details onToggle={(event) => setUnfolded(event.currentTarget.open)}>
        <summary>More settings</summary>
        {unfolded &&
          foldedGroups.map(([group, title]) => (
            <fieldset key={group} className="setting-group">
              <legend>{title}</legend>
              {controls(group)}
            </fieldset>
          ))}
      </details>
      <Suspense>{recipes[recipe].matchesMllib && <SparkNotes />}</Suspense>
      {changed && !locked && (
        <button type="button" onClick={() => configure(recipe, {})}>
          Use the defaults
        </button>
      )}
      {children}
    </section>
  );
}
