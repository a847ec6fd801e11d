import { Refusal } from '../messages';
import type { Model } from '../model/types';
import { recipes } from '../recipes';
import { isZip } from '../zip';
import { exportable } from './rules';
import { adviceForUnreadable, isCatboost, isLightgbm, isXgboost } from './signatures';
import type { Exported, ExportOptions, ModelFormat, ModelSource } from './types';

export type { Exported };

function fileReader(
  detect: (bytes: Uint8Array) => boolean,
  read: (bytes: Uint8Array) => Promise<Model>,
): NonNullable<ModelFormat['reader']> {
  return {
    detect: (source) => source instanceof Uint8Array && detect(source),
    read: (source) => read(source as Uint8Array),
  };
}

/** Every model format. Readers are asked in this order; our own comes last, and says what is wrong with any other file. */
export const modelFormats = {
  'debug-string': {
    title: "Spark's debug string",
    writer: {
      extension: 'txt',
      isBinary: false,
      takesValues: true,
      offer: {
        purpose: 'read',
        suffix: '-trees',
        option: 'byName',
        help: 'Every tree in use, as If and Else lines.',
      },
      write: async (model, options) => ({
        content: (await import('./debugString/debugString')).toDebugString(model, options),
        notices: (await import('./formulas')).formulaLegend(model),
      }),
    },
  },
  onnx: {
    title: 'ONNX',
    writer: {
      extension: 'onnx',
      isBinary: true,
      takesValues: true,
      offer: {
        purpose: 'predict',
        help: 'Predicts in Python, Java, C# and more. It takes the columns by name, and prepares them itself.',
        usage: 'session = onnxruntime.InferenceSession("FILE")',
      },
      write: async (model) => (await import('./onnx/toOnnx')).toOnnx(model),
    },
  },
  pyspark: {
    title: 'PySpark job',
    writer: {
      extension: 'py',
      isBinary: false,
      offer: {
        purpose: 'train',
        suffix: '_job',
        help: 'A whole job, which reads the file as Boostlab does and trains with MLlib. It writes result/predictions, and result/model, which opens here. Add --score new.csv to predict another file.',
        usage: 'spark-submit FILE --data DATA --out result',
      },
      write: async (model) => (await import('./pyspark/toPySpark')).toPySpark(model),
    },
  },
  'spark-notebook': {
    title: 'Spark notebook',
    writer: {
      extension: 'py',
      isBinary: false,
      takesValues: true,
      offer: {
        purpose: 'train',
        suffix: '_notebook',
        help: 'A notebook cell that defines fit(df), to train this model on a typed DataFrame of any size.',
        usage: 'predictions = fit(df).transform(df)',
        suits: ({ recipe, origin }) => !recipes[recipe].matchesMllib || origin.reading?.sampledFrom !== undefined,
      },
      write: async (model) => (await import('./sparkNotebook/toNotebook')).toNotebook(model),
    },
  },
  sql: {
    title: 'SQL',
    writer: {
      extension: 'sql',
      isBinary: false,
      takesValues: true,
      offer: {
        purpose: 'predict',
        option: 'dialect',
        help: 'One SELECT that gives the columns of a table or view called input, and then the predictions.',
        suits: () => true,
      },
      write: async (model, options) => (await import('./sql/toSql')).toSql(model, options),
    },
  },
  xgboost: {
    title: 'XGBoost',
    reader: fileReader(isXgboost, async (bytes) => (await import('./xgboost/readXgboost')).readXgboost(bytes)),
    writer: {
      extension: 'json',
      isBinary: false,
      takesValues: true,
      offer: {
        purpose: 'predict',
        suffix: '-xgboost',
        help: "A model that XGBoost loads. It takes each category as its position in the model's list of levels.",
        usage: 'booster = xgboost.Booster(model_file="FILE")\nlevels = json.loads(booster.attr("boostlab"))["levels"]',
      },
      write: async (model) => (await import('./xgboost/toXgboost')).toXgboost(model),
    },
  },
  lightgbm: {
    title: 'LightGBM',
    reader: fileReader(isLightgbm, async (bytes) => (await import('./lightgbm/readLightgbm')).readLightgbm(bytes)),
  },
  catboost: {
    title: 'CatBoost',
    reader: fileReader(isCatboost, async (bytes) => (await import('./catboost/readCatboost')).readCatboost(bytes)),
  },
  'spark-model': {
    title: 'Saved Spark model',
    reader: {
      detect: (source) => !(source instanceof Uint8Array) || isZip(source),
      read: async (source) => (await import('./sparkModel/importModel')).readSparkModel(source),
    },
  },
  boostlab: {
    title: 'Boostlab model file',
    reader: {
      detect: () => true,
      read: async (source) =>
        (await import('./boostlab/file')).readModel(new TextDecoder().decode(source as Uint8Array)),
    },
    writer: {
      extension: 'json',
      isBinary: false,
      takesValues: true,
      write: async (model) => ({ content: (await import('./boostlab/file')).writeModel(model), notices: [] }),
    },
  },
} satisfies Record<string, ModelFormat>;

export type FormatName = keyof typeof modelFormats;

/** The formats of other programs that can be written. */
export type ExportFormat = Exclude<
  { [Name in FormatName]: (typeof modelFormats)[Name] extends { writer: object } ? Name : never }[FormatName],
  'boostlab'
>;

const described = Object.entries(modelFormats) as [FormatName, ModelFormat][];

export const exportFormats = described.flatMap(([name, { writer }]) =>
  writer && name !== 'boostlab' ? [name as ExportFormat] : [],
);

export function detectFormat(source: ModelSource): FormatName {
  return described.find(([, { reader }]) => reader?.detect(source))?.[0] ?? 'boostlab';
}

/** Opens a model of any format that has a reader. */
export async function openModel(source: ModelSource): Promise<Model> {
  const advice = source instanceof Uint8Array && adviceForUnreadable(source);
  if (advice) throw new Refusal('unsupportedModel', advice);
  const { reader = modelFormats.boostlab.reader }: ModelFormat = modelFormats[detectFormat(source)];
  return reader.read(source);
}

export async function exportModel(model: Model, format: ExportFormat, options: ExportOptions = {}): Promise<Exported> {
  const hasBuckets = model.pipeline.stages.some((stage) => stage.kind === 'vectorIndexer' && stage.variant);
  if (hasBuckets && format !== 'debug-string') {
    throw new Refusal(
      'cannotExport',
      `${modelFormats[format].title} cannot carry this model's Bucketizer. Predict with the model here, or in Spark.`,
    );
  }
  const writer: NonNullable<ModelFormat['writer']> = modelFormats[format].writer;
  const { durationNotices, refuseSpellings } = await import('./spellings');
  if (!writer.takesValues) refuseSpellings(model, modelFormats[format].title);
  const averaged = writer.offer?.purpose === 'train' ? model.members?.length : undefined;
  const own = averaged ? (await import('../model/members')).firstMember(model) : model;
  const written = exportable(own, format, modelFormats[format].title);
  const exported = await writer.write(written, options);
  const notices = [...exported.notices, ...durationNotices(model)];
  if (averaged) {
    const text = `This trains one model with the given settings, and not an average of ${averaged}. To keep the average, export its trees as SQL, ONNX or XGBoost.`;
    notices.unshift({ code: 'exportDiffers', level: 'warning', text });
  }
  return { ...exported, notices };
}
