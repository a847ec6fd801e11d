import type { ReactElement } from 'react';
import { recipeLabels } from '../../../engine/settings/resolve';
import { Segmented } from '../controls/Choice';
import { useApp } from '../state/store';
import { changeRecipe } from '../state/training';
import { isLocked, shownRecipe } from './useSettings';

const options = (['standard', 'spark'] as const).map((value) => ({ value, label: recipeLabels[value] }));

export function RecipePicker(): ReactElement {
  return (
    <Segmented
      label="Recipe"
      value={useApp(shownRecipe)}
      options={options}
      disabled={useApp(isLocked)}
      onChange={changeRecipe}
    />
  );
}
