import * as v from 'valibot';
import { type SavedStage, sparkDouble } from './saved';
import type { Slot, Trace } from './slots';
import { indicatorLevels, mapColumns, type StageReader } from './stages';

// We cannot run the stages in this file, but we know enough of them to name the features that they make.

function rescaled(how: string): StageReader {
  return (stage, trace) =>
    mapColumns(stage, trace, (slots) =>
      slots.map(({ name, widthUnknown }) => ({ name: `${name} (${how})`, widthUnknown })),
    );
}

function bucketName(from: number, to: number): string {
  if (from === -Infinity) return `below ${to}`;
  return to === Infinity ? `${from} and up` : `${from} to ${to}`;
}

function nameBuckets(stage: SavedStage, trace: Trace): void {
  const doubles = v.array(sparkDouble);
  const splitLists = stage.param('splitsArray', v.optional(v.array(doubles))) ?? [stage.param('splits', doubles)];
  const blankBucket = stage.param('handleInvalid', v.unknown()) === 'keep' ? ['(blank)'] : [];
  mapColumns(stage, trace, ([slot], index) => {
    const splits = splitLists[index] ?? [];
    const levels = splits.slice(1).map((to, at) => bucketName(splits[at], to));
    return [{ name: `${slot.name} bucket`, levels: [...levels, ...blankBucket] }];
  });
}

function nameBinarized(stage: SavedStage, trace: Trace): void {
  const thresholds = stage.param('thresholds', v.optional(v.array(sparkDouble), []));
  const shared = stage.param('threshold', v.optional(sparkDouble, 0));
  mapColumns(stage, trace, (slots, index) =>
    slots.map(({ name }) => ({ name: `${name} > ${thresholds[index] ?? shared}`, levels: indicatorLevels })),
  );
}

async function nameSelected(stage: SavedStage, trace: Trace): Promise<void> {
  const [selected] = await stage.fitted(v.tuple([v.array(v.number())]));
  const [column] = stage.columns('featuresCol');
  const slots = trace.read(column);
  const certain = selected.every((at) => at < slots.length) && !slots.some((slot) => slot.widthUnknown);
  const kept = selected.sort((a, b) => a - b).map((at) => (certain ? slots[at] : { name: `${column} [${at}]` }));
  trace.write(stage.columns('outputCol')[0], kept);
}

/** All products, the first column varying slowest. A category counts once per level, a one-hot slot once. */
function nameProducts(stage: SavedStage, trace: Trace): void {
  const factorNames = ({ name, levels, indicator }: Slot): string[] =>
    levels && indicator === undefined ? levels.map((level) => `${name} = ${level}`) : [name];
  const names = stage
    .columns('inputCol')
    .map((column) => trace.read(column).flatMap(factorNames))
    .reduce((products, factors) => products.flatMap((product) => factors.map((factor) => `${product} × ${factor}`)));
  trace.write(
    stage.columns('outputCol')[0],
    names.map((name) => ({ name })),
  );
}

function nameUnknown(stage: SavedStage, trace: Trace): void {
  for (const name of stage.columns('outputCol')) trace.write(name, [{ name, widthUnknown: true }]);
}

const namers = new Map<string, StageReader>([
  ['MinMaxScalerModel', rescaled('min-max scaled')],
  ['MaxAbsScalerModel', rescaled('max-abs scaled')],
  ['RobustScalerModel', rescaled('robust scaled')],
  ['Bucketizer', nameBuckets],
  ['Binarizer', nameBinarized],
  ['ChiSqSelectorModel', nameSelected],
  ['UnivariateFeatureSelectorModel', nameSelected],
  ['VarianceThresholdSelectorModel', nameSelected],
  ['Interaction', nameProducts],
]);

export async function readOtherStage(stage: SavedStage, trace: Trace): Promise<void> {
  trace.unsupported.add(stage.kind.replace(/Model$/, ''));
  await (namers.get(stage.kind) ?? nameUnknown)(stage, trace);
}
