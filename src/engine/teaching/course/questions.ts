import type { Token, Tokens } from 'marked';
import type { Placed, TextReader } from './markdown';
import type { Item, Question } from './types';

const kinds: Question['kind'][] = ['predict', 'draw', 'question', 'calculate', 'challenge'];

/** Reads a heading such as "### Predict" or "### Question: Frage". Undefined for any other block. */
export function questionHeading(token: Token): Pick<Question, 'kind' | 'label'> | undefined {
  if (token.type !== 'heading' || token.depth !== 3) return undefined;
  const [first, ...rest] = (token.text as string).split(':');
  const kind = kinds.find((candidate) => candidate === first.trim().toLowerCase());
  return kind && { kind, label: rest.join(':').trim() || undefined };
}

function readItem(item: Tokens.ListItem, kind: Question['kind'], offset: number, reader: TextReader): Item {
  const blocks = reader.blocks(item.tokens, offset);
  const content = blocks.flatMap((block) => (block.kind === 'paragraph' ? block.content : []));
  const why = blocks.flatMap((block) => (block.kind === 'quote' ? block.blocks : []));
  const read = { content, why, right: item.checked === true };
  const complain = (text: string): Item => {
    reader.complain(item.raw, offset, text);
    return read;
  };
  if (kind === 'challenge' || kind === 'draw') {
    const last = content.at(-1);
    if (last?.kind !== 'code') return complain('End this item with its condition in backticks, as in `error < 60`.');
    return { ...read, content: content.slice(0, -1), expression: reader.expression(last.text, offset) };
  }
  if (!item.task) return complain('Start each answer with [ ], and the right one with [x].');
  if (!read.right && why.length === 0)
    return complain('Explain this wrong answer on the next line, indented and starting with >.');
  if (kind !== 'calculate') return read;
  const [only] = content;
  if (content.length === 1 && only.kind === 'fact') return { ...read, expression: only.expression };
  const isNumber = content.length === 1 && only.kind === 'text' && Number.isFinite(Number(only.text));
  if (isNumber) return { ...read, expression: { value: Number(only.text) } };
  return complain('An answer to calculate is a number, or a sum in braces such as {start + leaf}.');
}

/** A question is its heading, what it asks, a list, a quoted hint if any, and then what follows the answer. */
export function readQuestion([heading, ...body]: Placed[], reader: TextReader): Question | undefined {
  const { kind, label } = questionHeading(heading.token) as Question;
  const complain = ({ token, offset }: Placed, text: string): undefined => {
    reader.complain(token.raw, offset, text);
  };
  const another = body.find(({ token }) => questionHeading(token));
  if (another) return complain(another, 'A card holds one question. Start a new card with ## for this one.');
  const at = body.findIndex(({ token }) => token.type === 'list');
  if (at < 0) return complain(heading, `This needs a list of ${kind === 'challenge' ? 'goals' : 'answers'} below it.`);
  const list = body[at];
  const items = (list.token as Tokens.List).items.map((item) => readItem(item, kind, list.offset, reader));
  if (kind !== 'challenge' && items.filter(({ right }) => right).length !== 1)
    complain(list, 'Mark exactly one answer as right, with [x].');
  const rest = reader.placedBlocks(body.slice(at + 1));
  const hint = rest[0]?.kind === 'quote' ? rest[0].blocks : undefined;
  const ask = reader.placedBlocks(body.slice(0, at));
  return { kind, label, ask, items, hint: hint ?? [], after: rest.slice(hint ? 1 : 0) };
}
