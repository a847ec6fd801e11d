import * as v from 'valibot';
import { isMap, isNode, isScalar, parseDocument } from 'yaml';
import { recipeNames } from '../../recipes';
import { metricsTable } from '../../settings/metrics';
import { pictureMarks, pictureNames } from '../pictures/spec';
import type { Report } from './types';
import { beats, panels, stagePictures, tabs } from './vocabulary';

const text = v.pipe(v.union([v.string(), v.number()], 'Write some text'), v.transform(String));
const names = v.array(text, 'Write a list, as in [a, b]');
const number = v.number('Write a number');
const settings = v.record(v.string(), v.unknown(), 'Write settings as in {rounds: 20}');

function whole(min: number, max = 1e9): v.GenericSchema<number> {
  const message = `Write a whole number from ${min}${max < 1e9 ? ` to ${max}` : ''}`;
  return v.pipe(v.number(message), v.integer(message), v.minValue(min, message), v.maxValue(max, message));
}

function oneOf<const Word extends string>(choices: readonly Word[]): v.GenericSchema<Word> {
  return v.picklist(choices, `Write one of ${choices.join(', ')}`);
}

/** Each field may be left out, and no other may be added. */
function some<Entries extends v.ObjectEntries>(entries: Entries) {
  return v.partial(v.strictObject(entries, `The fields here are ${Object.keys(entries).join(', ')}`));
}

const roles = { features: names, ignore: names, categorical: names, group: text };

const setup = {
  data: text,
  target: text,
  ...roles,
  noise: v.pipe(number, v.minValue(0, 'Write 0 to 1'), v.maxValue(1, 'Write 0 to 1')),
  points: whole(20, 600),
  draw: whole(0),
  tutorial: v.strictObject({
    ...some({ ...roles, settings }).entries,
    ...{ name: text, whereToGet: text, targets: names, telltale: text },
  }),
  recipe: oneOf(recipeNames),
  settings,
  select: some({ round: whole(0), output: whole(0), node: whole(0), row: whole(1), feature: text, splitOn: text }),
  picture: oneOf(pictureNames),
  with: v.array(oneOf(pictureMarks), 'Write a list, as in [residuals]'),
  by: text,
  span: v.strictTuple([number, number], 'Write two numbers, as in [2, 5]'),
  among: v.pipe(v.array(settings, 'Write a list of settings'), v.maxLength(4, 'Give at most four')),
  stage: oneOf(stagePictures),
  beat: oneOf(beats),
  tab: oneOf(tabs),
  show: v.array(oneOf(panels), 'Write a list, as in [fit, tree]'),
  light: v.pipe(text, v.regex(/^[a-z-]+$/, "Write a panel's name")),
  rival: some({ recipe: oneOf(recipeNames), settings, slip: oneOf(['zeroNumbers', 'codesAsNumbers']) }),
};

const setupSchema = some(setup);

export const lessonSchema = some({
  id: v.pipe(text, v.regex(/^[\p{L}\p{M}\p{N}_-]{1,60}$/u, 'Use up to 60 letters, digits and hyphens')),
  kind: oneOf(['lesson', 'case study']),
  title: text,
  summary: text,
  part: text,
  minutes: whole(1),
  language: v.pipe(text, v.regex(/^[a-z]{2,3}(-\w+)*$/i, 'Write a code such as de or pt-BR')),
  terms: v.record(v.string(), text, 'Write each term as "word: its definition"'),
  ...setup,
});

export const cardSchema = some({
  ...setup,
  reveal: setupSchema,
  controls: names,
  follow: v.array(oneOf(['round', 'output', 'node', 'row']), 'Write a list, as in [round]'),
  vary: v.record(v.string(), v.pipe(v.array(number, 'Write a list of numbers'), v.nonEmpty('Give a number or more'))),
  claims: names,
  solution: some({ settings, round: whole(0), marker: number, press: names }),
  keepModel: v.boolean('Write true or false'),
  search: v.strictObject({
    grid: v.record(v.string(), v.array(number)),
    folds: whole(1, 20),
    metric: oneOf(Object.keys(metricsTable) as (keyof typeof metricsTable)[]),
  }),
  predictAs: text,
});

export type SetupFields = v.InferOutput<typeof setupSchema>;
export type CardFields = v.InferOutput<typeof cardSchema>;

type Path = (string | number)[];

/** Checked YAML, which can still say where each of its fields stands. */
export interface Fields<Values> {
  values: Values;
  offsetOf(...path: Path): number;
}

/** `offset` is where the YAML starts in the lesson's text. Undefined if it has a mistake. */
export function readFields<Values>(
  schema: v.GenericSchema<unknown, Values>,
  yaml: string,
  offset: number,
  report: Report,
): Fields<Values> | undefined {
  const document = parseDocument(yaml, { prettyErrors: false, logLevel: 'error' });
  const offsetOf = (...path: Path): number => {
    if (path.length === 0) return offset;
    const parent = document.getIn(path.slice(0, -1), true);
    const node = isMap(parent)
      ? parent.items.find(({ key }) => isScalar(key) && key.value === path.at(-1))?.key
      : document.getIn(path, true);
    return isNode(node) && node.range ? offset + node.range[0] : offsetOf(...path.slice(0, -1));
  };
  let written: unknown;
  try {
    if (document.errors.length > 0) throw document.errors[0];
    written = document.toJS() ?? {};
  } catch (error) {
    const { message, pos = [0] } = error as Error & { pos?: number[] };
    const place = Math.min(pos[0], yaml.trimEnd().length);
    report(offset + place, `${message}. Close every bracket, and put text that holds a colon in "quotes".`);
    return undefined;
  }
  const read = v.safeParse(schema, written);
  if (read.success) return { values: read.output, offsetOf };
  for (const { path = [], message, expected } of read.issues) {
    const keys = path.map(({ key }) => key as string | number);
    const name = keys.filter((key) => typeof key === 'string').join('.') || 'This block';
    report(offsetOf(...keys), `${name} ${expected === 'never' ? 'is not a field' : 'is not right'}. ${message}.`);
  }
  return undefined;
}
