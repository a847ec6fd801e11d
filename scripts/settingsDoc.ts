import { recipes } from '../src/engine/recipes';
import { describeAllowed, ruleOf, settingNames } from '../src/engine/settings/resolve';
import { settingsTable } from '../src/engine/settings/table';
import type { RecipeName, SettingName } from '../src/engine/settings/types';

const otherLibraries = { standard: ['xgboost', 'lightgbm'], spark: ['spark'] } as const;
const libraryLabels = { xgboost: 'XGBoost', lightgbm: 'LightGBM', spark: 'Spark' };

const code = (text: string | undefined): string => (text ? `\`${text}\`` : '');
const line = (cells: string[]): string => `| ${cells.join(' | ')} |`;

function rowOf(recipe: RecipeName, name: SettingName): string[] {
  const { label, help, names } = settingsTable[name];
  const rule = ruleOf(recipe, name);
  if (!rule) return [];
  const usual = typeof rule.default === 'function' ? 'by the table' : String(rule.default);
  const elsewhere = otherLibraries[recipe].map((library) => code(names[library]));
  return [line([code(name), `**${label}.** ${help}`, usual, describeAllowed(rule.allowed), ...elsewhere])];
}

function tableOf(recipe: RecipeName): string[] {
  const head = ['name', 'meaning', 'default', 'allowed', ...otherLibraries[recipe].map((name) => libraryLabels[name])];
  const rows = settingNames(recipe).flatMap((name) => rowOf(recipe, name));
  return ['', `## ${recipes[recipe].label} recipe`, '', line(head), line(head.map(() => '---')), ...rows];
}

/** docs/settings.md, written from the settings table. */
export function settingsDoc(): string {
  return [
    '# Settings',
    '',
    "These names serve the page, links and `--set NAME=VALUE`, which takes Spark's names too. A default that goes by the table",
    'depends on its rows, features and classes ([how](accuracy.md)); the page and the model file show the value that was taken.',
    'The samples open with simpler settings, so that every round can be read.',
    '',
    'This page is written from `src/engine/settings/table.ts` by `npx vitest run scripts -u`.',
    ...tableOf('standard'),
    ...tableOf('spark'),
    '',
  ].join('\n');
}
