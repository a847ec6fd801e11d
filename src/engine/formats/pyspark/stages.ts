import type { TrainedModel } from '../../model/types';
import type { Settings } from '../../settings/types';
import type { Source } from './columns';
import { Call, Code, statement } from './python';

/** StandardScaler would turn category codes into numbers, so each slot is picked from before or after it. */
function scalerStages({ pipeline }: TrainedModel, { scaler }: Settings, input: string): [string, Call][] {
  if (scaler === 'none') return [];
  if (scaler === 'normalizer')
    return [['scaler', new Call('Normalizer', [], { inputCol: input, outputCol: 'features' })]];
  const { features } = pipeline;
  const outputCol = features.some(({ levels }) => levels) ? 'scaled' : 'features';
  const scale: [string, Call] = ['scaler', new Call('StandardScaler', [], { inputCol: input, outputCol })];
  if (outputCol === 'features') return [scale];
  const indices = features.map(({ levels }, slot) => (levels ? slot : features.length + slot));
  return [
    scale,
    ['pairer', new Call('VectorAssembler', [], { inputCols: [input, 'scaled'], outputCol: 'paired' })],
    ['picker', new Call('VectorSlicer', [], { inputCol: 'paired', outputCol: 'features', indices })],
  ];
}

/** Spark's stages by name, in order. The indexers of number codes are made from the rows, so they are not among them. */
export function stagesOf(
  model: TrainedModel,
  settings: Settings,
  sources: Map<string, Source>,
  all = 'FEATURES',
): Map<string, Call> {
  const { handleInvalid, imputer, maxCategories, scaler } = settings;
  const kinds = new Set([...sources.values()].map(({ kind }) => kind));
  const columns = (list: string): Record<string, Code> => ({
    inputCols: new Code(list),
    outputCols: new Code(`prepared(${list})`),
  });
  const stages = new Map<string, Call>();
  if (kinds.has('category'))
    stages.set('indexer', new Call('StringIndexer', [], { ...columns('categories'), handleInvalid }));
  // A LIBSVM file has no blanks, and its hundreds of columns would make an Imputer slow.
  if ((kinds.has('number') || kinds.has('date')) && imputer !== 'dropRows' && model.origin.reading?.format !== 'libsvm')
    stages.set('imputer', new Call('Imputer', [], { ...columns('numbers'), strategy: imputer }));

  const slots = stages.has('imputer')
    ? `prepared(${all})`
    : `[name if name in numbers else prepared([name])[0] for name in ${all}]`;
  const indexed = scaler === 'none' ? 'features' : 'indexed';
  const assembled = maxCategories > 0 ? 'assembled' : indexed;
  const assembler = { inputCols: new Code(slots), outputCol: assembled };
  const blanks = imputer === 'dropRows' ? { handleInvalid: 'skip' } : {};
  stages.set('assembler', new Call('VectorAssembler', [], { ...assembler, ...blanks }));
  if (maxCategories > 0) {
    const parameters = { inputCol: assembled, outputCol: indexed, maxCategories, handleInvalid };
    stages.set('vector_indexer', new Call('VectorIndexer', [], parameters));
  }
  return new Map([...stages, ...scalerStages(model, settings, indexed)]);
}

/** The names of the stages that are fitted on held-out rows too. */
export function onAllRows(stages: Map<string, Call>, { fitOnAllRows }: Settings): string[] {
  const names = { none: [], indexers: ['indexer', 'vector_indexer'], stages: [...stages.keys()] };
  return names[fitOnAllRows];
}

/** The job's `feature_stages`. */
export function stagesCode(stages: Map<string, Call>, settings: Settings, sources: Map<string, Source>): string {
  const hasCodes = [...sources.values()].some(({ kind }) => kind === 'code');
  const listed = hasCodes
    ? `${statement('    stages = ', stages)}\n    return {**code_indexers, **stages}`
    : statement('    return ', stages);
  const lists = Object.entries({ categories: '"category"', numbers: '"number", "date"' })
    .filter(([name]) => listed.includes(name))
    .map(([name, kinds]) => `    ${name} = features_of(${kinds})`);
  const codeIndexers = `    code_indexers = {  # number codes are indexed in ascending order
        f"indexer of {name}": StringIndexerModel.from_labels(
            sorted(levels[name], key=float), name, prepared([name])[0], "${settings.handleInvalid}"
        )
        for name in features_of("code")
    }`;
  return [
    `def features_of(*kinds: str) -> list[str]:
    return [name for name, source in FEATURES.items() if source.kind in kinds]


def prepared(names: Iterable[str]) -> list[str]:
    return [f"{name}__ready" for name in names]


def level_counts(rows: DataFrame) -> dict[str, Counter[str]]:
    names = features_of("category", "code")
    return count_values(rows, names, F.array(*(F.col(name).cast("string") for name in names)))


def feature_stages(levels: dict[str, Counter[str]]) -> dict:
    """From the columns to the vector \`features\`."""`,
    ...lists,
    ...(hasCodes ? [codeIndexers] : []),
    listed,
  ].join('\n');
}
