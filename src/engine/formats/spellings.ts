import { fileColumnsOf, neededColumns } from '../data/features/needs';
import type { FieldReading, Reading } from '../data/table/types';
import { type Notice, Refusal } from '../messages';
import type { Model } from '../model/types';
import { listed, quoted } from '../wording';

/** What a column's cells may need beyond the usual reading, and how to write them so that they do not. */
const spellings: { name: string; cure: string; applies(field: FieldReading, reading: Reading): boolean }[] = [
  { name: 'durations', cure: 'as seconds', applies: ({ type }) => type === 'duration' },
  { name: 'marked numbers', cure: 'as bare numbers', applies: ({ marked }) => marked === true },
  {
    name: 'respelled dates',
    cure: 'as dates such as 2024-01-31',
    applies: ({ type, respelled }, { options }) =>
      respelled === true || (type === 'date' && options.centuryStart !== undefined),
  },
  {
    name: 'verbatim levels',
    cure: 'with labels that differ in more than case, and that do not look missing',
    applies: ({ verbatim }) => verbatim !== undefined,
  },
];

export const spellingNames = spellings.map(({ name }) => name);

/** The special spellings that a model's columns were read with. */
export function spellingsOf({
  origin: { reading },
  pipeline,
  problem,
}: Model): { name: string; cure: string; columns: string[] }[] {
  const others = [problem.target, problem.weight, problem.timeColumn].filter((name) => name !== undefined);
  const used = new Set([...neededColumns(pipeline), ...fileColumnsOf(pipeline, others)]);
  const fields = reading?.fields?.filter(({ name }) => used.has(name)) ?? [];
  return spellings.flatMap(({ name, cure, applies }) => {
    const columns = fields.filter((field) => reading && applies(field, reading)).map((field) => field.name);
    return columns.length > 0 ? [{ name, cure, columns }] : [];
  });
}

/** For an export that is given values. */
export function durationNotices(model: Model): Notice[] {
  const columns = spellingsOf(model).find(({ name }) => name === 'durations')?.columns ?? [];
  const inputs = columns.filter((name) => neededColumns(model.pipeline).includes(name));
  const notices: Notice[] = [];
  if (inputs.length > 0) {
    const text = `The export takes the durations in ${listed(inputs.map(quoted))} as numbers of seconds, so convert cells such as 1:30:00 first.`;
    notices.push({ code: 'exportDiffers', level: 'warning', text });
  }
  if (columns.includes(model.problem.target))
    notices.push({ code: 'durations', level: 'info', text: 'The export predicts the duration in seconds.' });
  return notices;
}

/** For an export that reads the cells itself, and knows only the usual spellings. */
export function refuseSpellings(model: Model, title: string): void {
  const [first] = spellingsOf(model);
  if (!first) return;
  throw new Refusal(
    'cannotExport',
    `The ${title} cannot read the ${first.name} in ${listed(first.columns.map(quoted))}. Write those cells ${first.cure}, and train again.`,
  );
}
