import { findSetting } from '../../settings/resolve';
import { settingsTable } from '../../settings/table';
import type { SettingName } from '../../settings/types';
import { type CardFields, cardSchema, type Fields, lessonSchema, readFields, type SetupFields } from './fields';
import { lex, type Placed, TextReader } from './markdown';
import { questionHeading, readQuestion } from './questions';
import { checkedSettings, type FindTable, setupOf } from './setup';
import type { Card, Lesson, Mistake, Report, Setup, Solution } from './types';

interface Context {
  source: string;
  lesson: Fields<SetupFields>;
  findTable: FindTable;
  report: Report;
}

function checkSettingNames({ values, offsetOf }: Fields<CardFields>, { recipe }: Setup, report: Report): void {
  for (const name of values.controls ?? []) {
    try {
      if (findSetting(recipe, name) !== name) report(offsetOf('controls'), `Use Boostlab's name for ${name}.`);
    } catch (error) {
      report(offsetOf('controls'), (error as Error).message);
    }
  }
  checkedSettings(recipe, values.solution?.settings, (_, text) => report(offsetOf('solution'), text));
  const varied = Object.entries(values.vary ?? {}).filter(([name]) => Object.hasOwn(settingsTable, name));
  for (const [key, lists] of Object.entries({ vary: varied, search: Object.entries(values.search?.grid ?? {}) })) {
    for (const [name, list] of lists) {
      for (const value of list) checkedSettings(recipe, { [name]: value }, (_, text) => report(offsetOf(key), text));
    }
  }
}

async function readCard(
  [heading, ...blocks]: Placed[],
  { source, lesson, findTable, report }: Context,
): Promise<{ card: Card; quotesScreens: boolean } | undefined> {
  const [block, second] = blocks.filter(({ token }) => token.type === 'code' && token.lang === 'card');
  if (second) report(second.offset, 'A card has one card block. Join the two, or start a new card with ##.');
  const yaml = block && 'text' in block.token ? block.token.text : '';
  const fields = readFields(cardSchema, yaml, block ? source.indexOf('\n', block.offset) + 1 : heading.offset, report);
  if (!fields) return undefined;
  const { values, offsetOf } = fields;
  const { reveal, search, vary = {} } = values;
  const reader = new TextReader(source, report, Object.keys(vary));
  const body = blocks.filter((other) => other !== block);
  const asked = body.findIndex(({ token }) => questionHeading(token));
  const text = reader.placedBlocks(asked < 0 ? body : body.slice(0, asked));
  const question = asked < 0 ? undefined : readQuestion(body.slice(asked), reader);
  const claims = (values.claims ?? []).map((claim) => reader.expression(claim, offsetOf('claims')));
  if (reveal && asked < 0) report(offsetOf('reveal'), 'A reveal follows an answer. Add a ### Predict to this card.');

  const setup = await setupOf([lesson, fields], findTable, report);
  if (!setup) return undefined;
  checkSettingNames(fields, setup, report);
  const marks = 'picture' in setup.view ? setup.view.picture.marks : [];
  if (question?.kind === 'draw' && !marks.includes('cut') && !marks.includes('level'))
    report(body[asked].offset, 'To draw, the card needs "picture: fit", and "with: [cut]" or "with: [level]".');
  const revealed = reveal && { values: reveal, offsetOf: offsetOf.bind(null, 'reveal') };
  const axes = Object.entries(search?.grid ?? {}).map(([name, list]) => ({ name: name as SettingName, values: list }));
  const card: Card = {
    ...{ title: 'text' in heading.token ? heading.token.text : '', text, setup, question, claims, vary },
    reveal: revealed && (await setupOf([lesson, fields, revealed], findTable, report)),
    solution: values.solution as Solution,
    controls: (values.controls ?? []) as SettingName[],
    follow: values.follow ?? [],
    keepModel: values.keepModel,
    search: search && { axes, folds: search.folds, metric: search.metric },
    predictAs: values.predictAs,
  };
  return { card, quotesScreens: reader.quotesScreens || Boolean(search || values.predictAs) };
}

/** Each `##` heading starts a card. */
function splitIntoCards(blocks: Placed[], report: Report): Placed[][] {
  const cards: Placed[][] = [];
  for (const block of blocks) {
    const depth = block.token.type === 'heading' ? block.token.depth : undefined;
    if (depth === 2) cards.push([block]);
    else if (cards.length > 0) cards[cards.length - 1].push(block);
    else if (depth !== 1) report(block.offset, 'This stands before the first card. Start one with "## Its title".');
  }
  return cards;
}

async function parse(file: string, source: string, findTable: FindTable, report: Report): Promise<Lesson | undefined> {
  const matter = /^(\s*---[ \t]*\n)((?:.*\n)*?)---[ \t]*(?:\n|$)/.exec(source);
  if (!matter) return void report(0, 'A lesson starts with its title and data between two lines of ---.');
  const lesson = readFields(lessonSchema, matter[2], matter[1].length, report);
  if (!lesson) return undefined;
  const { title = '', summary = '', part = '', kind = 'lesson', terms = {}, minutes, language } = lesson.values;
  if (!title) report(0, 'Give the lesson a "title:".');
  const read = [];
  for (const blocks of splitIntoCards(lex(source, matter[0].length), report))
    read.push(await readCard(blocks, { source, lesson, findTable, report }));
  if (read.length === 0) report(source.trimEnd().length, 'The lesson has no card. Start one with "## Its title".');
  const fromName = file.replace(/^\d+[-_ ](?=.+\.)|\.\w+$/g, '').replace(/[^\p{L}\p{M}\p{N}_-]+/gu, '-');
  return {
    ...{ id: lesson.values.id ?? fromName, kind, title, summary, part, minutes, language, terms },
    quotesScreens: kind === 'case study' || read.some((card) => card?.quotesScreens),
    cards: read.flatMap((each) => each?.card ?? []),
  };
}

/** Gives a lesson, or all the mistakes that could be found in it. */
export async function readLesson(file: string, text: string, findTable: FindTable): Promise<Lesson | Mistake[]> {
  const source = text.replace(/\r\n?/g, '\n');
  const mistakes = new Map<string, Mistake>();
  const lesson = await parse(file, source, findTable, (offset, problem) => {
    const line = source.slice(0, offset).split('\n').length;
    mistakes.set(`${line} ${problem}`, { file, line, text: problem });
  });
  return lesson && mistakes.size === 0 ? lesson : [...mistakes.values()].sort((a, b) => a.line - b.line);
}
