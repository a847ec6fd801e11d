import { type Fix, type Notice, Refusal } from '../../messages';
import type { SettingOverrides, Settings } from '../../settings/types';
import { counted, listed, quoted } from '../../wording';
import { byFrequency, byValue, type LevelCount } from './labels';
import { type Levels, type Preparation, type StageFitter, usualSplit } from './preparation';
import { fitScaler } from './scalers';
import { randomSplit } from './sparkSplit';
import { fitImputer, fitVectorIndexer } from './sparkStages';
import { areNumbers, usualClasses } from './target';
import type { Dataset } from './types';

const MAX_BINS = 65_536;
const useStandard: Fix = { label: 'Use the Standard recipe', recipe: 'standard' };

/** Words are numbered as StringIndexer numbers them. Spark also trains on labels that are all 0, or all 1. */
function chooseClasses(target: string, found: LevelCount[]): string[] {
  if (found.length === 1 && ['0', '1'].includes(found[0].level)) return ['0', '1'];
  const classes = usualClasses(target, found);
  if (classes.length === 2) return areNumbers(found) ? classes : found.toSorted(byFrequency).map(({ level }) => level);
  throw new Refusal(
    'multiclassUnsupported',
    `Spark's GBTClassifier handles only two classes, and "${target}" has ${classes.length} (${listed(classes)}). Use the Standard recipe, which grows one tree per class.`,
    { fixes: [useStandard] },
  );
}

/** Spark gives each level of a category a bin of its own. */
function checkArities({ pipeline, split }: Dataset, { maxBins, handleInvalid }: Settings): void {
  const rows = split.train.length;
  const wide = pipeline.features
    .map(({ input, levels }) => ({ column: pipeline.inputs[input].column, arity: levels?.length ?? 0 }))
    .filter(({ arity }) => arity > Math.min(maxBins, rows))
    .sort((first, second) => second.arity - first.arity);
  if (wide.length === 0) return;
  const needed = wide[0].arity;
  const columns = [...new Set(wide.map(({ column }) => column))];
  const canRaise = needed <= Math.min(rows, MAX_BINS);
  const othersRemain = pipeline.inputs.some(({ column }) => !columns.includes(column));
  const fixes: Fix[] = [
    ...(canRaise ? [{ label: `Set maxBins to ${needed}`, settings: { maxBins: needed } }] : []),
    ...(othersRemain
      ? [{ label: `Leave out ${columns.length === 1 ? columns[0] : `these ${columns.length} columns`}`, drop: columns }]
      : []),
    useStandard,
  ];
  const limit =
    maxBins <= rows ? `maxBins is ${maxBins}` : `${counted(rows, 'training row')} allow only that many bins`;
  const sizes = listed(wide.map(({ column, arity }) => `${quoted(column)} has ${arity}`));
  const extra = handleInvalid === 'keep' ? ', counting the one kept for unseen values' : '';
  const raise = canRaise ? `Set maxBins to ${needed} or more, leave` : 'Leave';
  throw new Refusal(
    'tooManyLevels',
    `Spark needs a bin for each category, but ${limit} and ${sizes} categories${extra}. ${raise} out ${columns.length === 1 ? 'the column' : 'those columns'}, or use the Standard recipe, which pools rare levels.`,
    { fixes },
  );
}

function stoppingNotices({ split }: Dataset, { earlyStopping }: Settings, chosen: SettingOverrides): Notice[] {
  if (earlyStopping && split.validation.length === 0) {
    return [
      {
        code: 'earlyStoppingIdle',
        level: 'warning',
        text: 'Early stopping has no effect, because there are no validation rows.',
      },
    ];
  }
  if (chosen.earlyStopping !== undefined || chosen.validationTol === undefined) return [];
  const text =
    'validationTol has no effect while early stopping is off, as in Spark without a validationIndicatorCol. Set earlyStopping to true to use it.';
  return [{ code: 'earlyStoppingIdle', level: 'warning', text }];
}

function chooseLevels(found: LevelCount[], areCodes: boolean, { handleInvalid, blankCategories }: Settings): Levels {
  const ranked = found.toSorted(byFrequency);
  const ordered = areCodes ? found.toSorted(byValue) : ranked;
  return {
    levels: ordered.map(({ level }) => level),
    pooled: [],
    invalid: handleInvalid,
    ...(blankCategories === 'mode' && found.length > 0 && { blankCode: ordered.indexOf(ranked[0]) }),
  };
}

/** The same stage, fitted on all rows under these values of `fitOnAllRows`. */
function beforeSplitUnder(choices: Settings['fitOnAllRows'][], fitStage: StageFitter): StageFitter {
  return (vectors, rows, settings, allRows = rows) =>
    fitStage(vectors, choices.includes(settings.fitOnAllRows) ? allRows : rows, settings);
}

function fillNotices({ pipeline }: Dataset): Notice[] {
  const fills = pipeline.inputs.flatMap((input) =>
    input.kind === 'category' && input.blankCode !== undefined && !input.neverBlank
      ? `${quoted(input.levels[input.blankCode])} in ${quoted(input.column)}`
      : [],
  );
  const text = `Blank categories were filled with the most frequent level: ${listed(fills)}.`;
  return fills.length > 0 ? [{ code: 'blanksImputed', level: 'info', text }] : [];
}

export const sparkPreparation: Preparation = {
  chooseClasses,
  split(unsplit) {
    const { split, validation, test } = unsplit.settings;
    return split === 'random' && validation + test > 0 ? randomSplit(unsplit) : usualSplit(unsplit);
  },
  chooseLevels,
  stages: [
    beforeSplitUnder(['stages'], fitImputer),
    beforeSplitUnder(['indexers', 'stages'], fitVectorIndexer),
    beforeSplitUnder(['stages'], fitScaler),
  ],
  review(data, settings, chosen) {
    checkArities(data, settings);
    return [...fillNotices(data), ...stoppingNotices(data, settings, chosen)];
  },
};
