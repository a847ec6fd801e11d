import { parquetMetadata, parquetRead } from 'hyparquet';
import * as v from 'valibot';
import { Refusal } from '../../messages';
import { partsIn, type SavedFiles } from './files';

export function damagedModel(cause: string): Refusal {
  return new Refusal(
    'modelDamaged',
    `This Spark model is damaged or incomplete: ${cause}. Copy the whole saved folder again.`,
  );
}

const params = v.optional(v.record(v.string(), v.unknown()), {});
const metadataSchema = v.object({
  class: v.string(),
  sparkVersion: v.optional(v.string(), 'of unknown version'),
  numFeatures: v.optional(v.pipe(v.number(), v.safeInteger(), v.minValue(1))),
  numTrees: v.optional(v.number()),
  numClasses: v.optional(v.pipe(v.number(), v.safeInteger(), v.minValue(1), v.maxValue(1e4))),
  paramMap: params,
  defaultParamMap: params,
});

/** A double parameter. Spark writes the non-finite ones as text. */
export const sparkDouble = v.union([
  v.number(),
  v.pipe(
    v.picklist(['NaN', 'Inf', '-Inf']),
    v.transform((text) => Number(text.replace('Inf', 'Infinity'))),
  ),
]);

async function readParquet(bytes: Uint8Array): Promise<unknown[][]> {
  const file = new Uint8Array(bytes).buffer;
  const metadata = parquetMetadata(file);
  const codec = metadata.row_groups[0]?.columns[0]?.meta_data?.codec ?? 'SNAPPY';
  const compressors = codec === 'SNAPPY' ? undefined : (await import('hyparquet-compressors')).compressors;
  let rows: unknown[][] = [];
  await parquetRead({ file, metadata, compressors, onComplete: (read) => (rows = read) });
  return rows;
}

/** One saved stage or model: its metadata and its Parquet tables, each checked as it is read. */
export class SavedStage {
  /** The class name without its package, such as `StringIndexerModel`. */
  readonly kind: string;
  readonly metadata: v.InferOutput<typeof metadataSchema>;

  constructor(
    private readonly files: SavedFiles,
    readonly folder: string,
  ) {
    const text = partsIn(files, `${folder}metadata/`).map((part) => new TextDecoder().decode(part));
    try {
      this.metadata = v.parse(metadataSchema, JSON.parse(text.join('')));
    } catch {
      throw damagedModel(`"${folder}metadata" is missing or cannot be read`);
    }
    this.kind = this.metadata.class.split('.').at(-1) as string;
  }

  /** A parameter's value, or its default. */
  param<Value>(name: string, schema: v.GenericSchema<unknown, Value>): Value {
    const result = v.safeParse(schema, this.metadata.paramMap[name] ?? this.metadata.defaultParamMap[name]);
    if (!result.success) throw damagedModel(`${this.kind} has no usable "${name}"`);
    return result.output;
  }

  /** The columns named by a parameter that Spark has in two forms, as in `inputCol` and `inputCols`. */
  columns(name: string): string[] {
    const one = this.param(name, v.optional(v.string(), ''));
    return this.param(`${name}s`, v.optional(v.array(v.string()), one === '' ? [] : [one]));
  }

  /** All rows of a table, as lists: column names differ between Spark versions, but their order does not. */
  async rows<Row>(table: 'data' | 'treesMetadata', schema: v.GenericSchema<unknown, Row>): Promise<Row[]> {
    try {
      const parts = await Promise.all(partsIn(this.files, `${this.folder}${table}/`).map(readParquet));
      return v.parse(v.pipe(v.array(schema), v.minLength(1)), parts.flat());
    } catch {
      throw damagedModel(`"${this.folder}${table}" is missing or cannot be read`);
    }
  }

  /** The one row in which a fitted stage keeps what it learned. */
  async fitted<Row>(schema: v.GenericSchema<unknown, Row>): Promise<Row> {
    return (await this.rows('data', schema))[0];
  }

  /** The models that make its prediction: a OneVsRestModel has one for each class. */
  members(): SavedStage[] {
    if (this.kind !== 'OneVsRestModel') return [this];
    const { numClasses: length } = this.metadata;
    if (length === undefined) throw damagedModel('it does not say how many classes it has');
    return Array.from({ length }, (_, at) => new SavedStage(this.files, `${this.folder}model_${at}/`));
  }

  /** The stages that a row passes through, with nested pipelines and tuners unwrapped. */
  flatten(): SavedStage[] {
    const inner = (folder: string): SavedStage[] => new SavedStage(this.files, this.folder + folder).flatten();
    if (this.kind === 'CrossValidatorModel' || this.kind === 'TrainValidationSplitModel') return inner('bestModel/');
    if (this.kind !== 'PipelineModel') return [this];
    const uids = this.param('stageUids', v.array(v.string()));
    const digits = String(uids.length).length;
    return uids.flatMap((uid, index) => inner(`stages/${String(index).padStart(digits, '0')}_${uid}/`));
  }
}
