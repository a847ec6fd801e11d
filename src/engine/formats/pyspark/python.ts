const lineWidth = 120;

/** Python that is written out as it stands. Nothing of the user's may be wrapped in it. */
export class Code {
  constructor(readonly text: string) {}
}

/** A call, whose arguments are wrapped like the items of a list. */
export class Call {
  constructor(
    readonly name: string,
    readonly positional: unknown[],
    readonly named: Record<string, unknown> = {},
  ) {}
}

/** JSON's escapes mean the same in Python. Whatever an editor would hide or reorder is escaped too. */
function stringLiteral(text: string): string {
  return JSON.stringify(text).replace(/[\p{C}\p{Zl}\p{Zp}]/gu, (character) => {
    const code = (character.codePointAt(0) as number).toString(16);
    return code.length > 4 ? `\\U${code.padStart(8, '0')}` : `\\u${code.padStart(4, '0')}`;
  });
}

function scalar(value: unknown): string | undefined {
  if (value instanceof Code) return value.text;
  if (value === null || value === undefined) return 'None';
  if (typeof value === 'string') return stringLiteral(value);
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'number') return Number.isFinite(value) ? String(value) : `float("${value}")`;
  return undefined;
}

type Item = [prefix: string, value: unknown];

function partsOf(value: object): { open: string; items: Item[]; close: string } {
  const present = (entries: [unknown, unknown][]): [unknown, unknown][] =>
    entries.filter(([, item]) => item !== undefined);
  const unnamed = (items: unknown[]): Item[] => items.map((item) => ['', item]);
  if (Array.isArray(value)) return { open: '[', items: unnamed(value), close: ']' };
  if (value instanceof Call) {
    const named = present(Object.entries(value.named)).map(([name, item]): Item => [`${name}=`, item]);
    return { open: `${value.name}(`, items: [...unnamed(value.positional), ...named], close: ')' };
  }
  const entries = present(value instanceof Map ? [...value] : Object.entries(value));
  return { open: '{', items: entries.map(([key, item]) => [`${scalar(key)}: `, item]), close: '}' };
}

/** Any plain value as Python, on one line where `used` columns leave room for that. */
function literal(value: unknown, indent: string, used: number): string {
  const simple = scalar(value);
  if (simple !== undefined) return simple;
  const { open, items, close } = partsOf(value as object);
  const flat = open + items.map(([prefix, item]) => prefix + literal(item, '', -Infinity)).join(', ') + close;
  if (used + flat.length < lineWidth) return flat;
  const inner = `${indent}    `;
  const lines = items.map(
    ([prefix, item]) => `${inner}${prefix}${literal(item, inner, inner.length + prefix.length)},`,
  );
  return [open, ...lines, indent + close].join('\n');
}

/** A statement that ends in a value, such as `statement('SEED = ', 42)`. Its indentation is that of `start`. */
export function statement(start: string, value: unknown): string {
  return start + literal(value, ' '.repeat(start.length - start.trimStart().length), start.length);
}

/** Like `statement`, but a list or a dictionary that is too long has as many items on each line as fit. */
export function filled(start: string, value: unknown, width = lineWidth): string {
  const flat = start + literal(value, '', -Infinity);
  if (flat.length <= width || scalar(value) !== undefined) return flat;
  const { open, items, close } = partsOf(value as object);
  const lines: string[] = [];
  for (const [prefix, item] of items) {
    const text = `${prefix}${literal(item, '', -Infinity)},`;
    if (lines.length > 0 && lines[lines.length - 1].length + text.length < width) lines[lines.length - 1] += ` ${text}`;
    else lines.push(`    ${text}`);
  }
  return [start + open, ...lines, close].join('\n');
}

/** A template with the lines between `# if NAME` (or `# if not NAME`) and `# end` only where they are needed. */
export function tailored(template: string, needs: Record<string, boolean>): string {
  return template.replace(/^ *# if (not )?(\w+)\n([\s\S]*?)^ *# end\n/gm, (_, not, name, lines) =>
    Boolean(needs[name]) === !not ? lines : '',
  );
}

const standardModules = ['argparse', 'itertools', 'json', 'os', 're', 'sys', 'unicodedata'];
const standardNames = {
  collections: 'Counter namedtuple',
  'collections.abc': 'Iterable',
  typing: 'NamedTuple',
};
const sparkNames = {
  'pyspark.errors': 'AnalysisException',
  'pyspark.ml': 'Pipeline PipelineModel',
  'pyspark.ml.classification': 'GBTClassifier OneVsRest',
  'pyspark.ml.evaluation': 'BinaryClassificationEvaluator MulticlassClassificationEvaluator RegressionEvaluator',
  'pyspark.ml.feature':
    'Imputer IndexToString Normalizer StandardScaler StringIndexer StringIndexerModel VectorAssembler VectorIndexer VectorSlicer',
  'pyspark.ml.functions': 'vector_to_array',
  'pyspark.ml.regression': 'GBTRegressor',
  'pyspark.ml.tuning': 'CrossValidator ParamGridBuilder TrainValidationSplit',
  'pyspark.sql': 'Column DataFrame Row SparkSession',
  'xgboost.spark': 'SparkXGBClassifier SparkXGBRegressor',
};

/** The import lines for the names that `body` uses. */
export function importsFor(body: string): string {
  const code = body.replace(/"""[\s\S]*?"""|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|#.*/g, '');
  const used = new Set(code.match(/\w+/g));
  const fromLines = (modules: Record<string, string>): string[] =>
    Object.entries(modules).flatMap(([module, offered]) => {
      const names = offered.split(' ').filter((name) => used.has(name));
      const line = `from ${module} import ${names.join(', ')}`;
      if (line.length <= lineWidth) return names.length > 0 ? line : [];
      return `from ${module} import (\n${names.map((name) => `    ${name},\n`).join('')})`;
    });
  return [
    'from __future__ import annotations\n',
    ...standardModules.filter((name) => used.has(name)).map((name) => `import ${name}`),
    ...fromLines(standardNames),
    '',
    ...fromLines(sparkNames),
    'from pyspark.sql import functions as F',
  ].join('\n');
}
