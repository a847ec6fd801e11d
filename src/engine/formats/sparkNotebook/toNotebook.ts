import type { Reading } from '../../data/table/types';
import { requireRecord } from '../../model/record';
import type { Model, TrainedModel } from '../../model/types';
import { recipes } from '../../recipes';
import { listed, quoted } from '../../wording';
import { differs } from '../cells';
import { formulaDifferences, withFormulasAsFields } from '../formulas';
import { filled, importsFor } from '../pyspark/python';
import { splitDifference, trainingReading } from '../pyspark/settings';
import type { Exported } from '../types';
import { type Booster, columnsCode, offsetCode, PREDICTION, splitLines } from './frame';
import { mllibBooster } from './mllib';
import { xgboostBooster } from './xgboost';

const MOST_LINES = 80;

function modelClass(model: TrainedModel, { answer, fills }: Booster): string {
  const { classes, start } = model;
  const offset = offsetCode(model);
  const more = offset ? `, F.coalesce(${offset}, F.lit(${start[0]})).alias("offset")` : '';
  const named = `F.array(*map(F.lit, CLASSES))[${answer}.cast("int")]`;
  const isPlain = classes.length === 0 && answer === PREDICTION;
  const naming = isPlain
    ? ''
    : `\n        scored = scored.withColumn("prediction", ${classes.length > 0 ? named : answer})`;
  return `class Model(namedtuple("Model", "pipeline validation test${fills ? ' modes' : ''}")):
    def transform(self, df: DataFrame) -> DataFrame:
        scored = self.pipeline.transform(slots_of(df${more})${fills ? '.fillna(self.modes)' : ''})${naming}
        return scored.select("row.*", "prediction"${classes.length > 0 ? ', "probability"' : ''})`;
}

function fitFunction(model: TrainedModel, booster: Booster): string {
  const offset = offsetCode(model);
  const lines = [
    ...(offset ? [`offset = (${offset}).alias("offset")`] : []),
    ...splitLines(model, booster),
    `held_out = validation.select("row.*"), test.select("row.*")`,
    ...booster.lines,
    `return Model(pipeline, *held_out${booster.fills ? ', modes' : ''})`,
  ];
  return `def fit(df: DataFrame${booster.parameters ?? ''}) -> Model:\n${lines.join('\n').replace(/^/gm, '    ')}`;
}

/** Spark's own reader leaves such cells as text. */
function untypedColumns({ pipeline, problem }: TrainedModel, { fields = [], format }: Reading): string | undefined {
  const used = new Set([problem.target, ...pipeline.inputs.map(({ column }) => column)]);
  const untyped = fields.filter(
    ({ name, formatted, example }) => used.has(name) && (formatted || !/^(\d{4}-\d\d-\d\d|$)/.test(example ?? '')),
  );
  if (untyped.length === 0 || format === 'parquet') return undefined;
  return `The notebook takes typed columns. Turn ${listed(untyped.map(({ name }) => quoted(name)))} into numbers or timestamps first, or use the PySpark job, which reads the file as Boostlab did.`;
}

/** A notebook cell that defines `fit(df)`, which trains with the model's columns and settings on a typed DataFrame. */
export function toNotebook(given: Model): Exported & { content: string } {
  const model = withFormulasAsFields(given);
  const toDoFirst = formulaDifferences(model, { trains: true });
  requireRecord(model, 'A Spark notebook');
  const reading = trainingReading(model, ['monotone', 'exposure', 'logTarget']);
  const booster = recipes[model.recipe].matchesMllib ? mllibBooster(model) : xgboostBooster(model);
  const { constants, functions } = columnsCode(model, reading, booster);
  const code = [functions, modelClass(model, booster), fitFunction(model, booster)].join('\n\n\n');
  const written = (width: number, gap: string): string => {
    const statements = Object.entries({ ...constants, ...booster.constants }).flatMap(([name, value]) =>
      value === undefined ? [] : filled(`${name} = `, value, width),
    );
    const about = `# model = fit(df), then model.transform(new_rows) or model.transform(model.validation).\n# ${booster.about}`;
    const imports = importsFor(code)
      .replace(/^from __future__.*\n+/, '')
      .replaceAll('\n\n', '\n');
    const first = toDoFirst.map((text) => `\n# ${text}`).join('');
    return `${about}${first}\n${imports}\n\n${statements.join('\n')}\n\n\n${code}\n`.replaceAll('\n\n\n', gap);
  };
  const isShort = (text: string): boolean => text.split('\n').length - 1 <= MOST_LINES;
  // Blank lines give way first, and then the lists of a wide table take longer lines.
  const layouts = [written(120, '\n\n\n'), ...[120, 160, 240, 480, Infinity].map((width) => written(width, '\n\n'))];
  const differences = [
    ...toDoFirst,
    ...booster.differences,
    splitDifference(model),
    model.training.tuning && 'The notebook trains with the best settings, and does not search again.',
    untypedColumns(model, reading),
  ];
  return {
    content: layouts.find(isShort) ?? written(Infinity, '\n'),
    notices: differences.flatMap((text) => (text ? differs(text) : [])),
  };
}
