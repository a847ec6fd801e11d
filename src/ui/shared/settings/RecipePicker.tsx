import type { ReactElement } from 'react';
import { recipeNames, recipes } from '../../../engine/recipes';
import { Segmented } from '../controls/Choice';
import { isLocked, shownRecipe } from '../state/settingValues';
import { useApp } from '../state/store';
import { changeRecipe } from '../state/training';

const options = recipeNames.map((value) => ({ value, label: recipes[value].label }));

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
