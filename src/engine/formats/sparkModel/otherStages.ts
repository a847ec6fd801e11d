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

/** The columns that a stage adds. A model within a pipeline adds several. */
export function outputsOf(stage: SavedStage): string[] {
  const params = ['outputCol', 'predictionCol', 'rawPredictionCol', 'probabilityCol', 'leafCol'];
  return params.flatMap((param) => stage.columns(param));
}

function nameUnknown(stage: SavedStage, trace: Trace): void {
  for (const name of outputsOf(stage)) trace.write(name, [{ name, widthUnknown: true }]);
}

const namers = new Map<string, StageReader>([
  ['MaxAbsScalerModel', rescaled('max-abs scaled')],
  ['RobustScalerModel', rescaled('robust scaled')],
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
