import { Marked, type Token, type TokenizerExtension, type Tokens } from 'marked';
import { factsIn, parseExpression } from './expression';
import type { Block, Expression, Inline, Report } from './types';
import { cardFactNames, modelFactNames, screenFactNames } from './vocabulary';

function inlineMark(name: string, first: string, pattern: RegExp): TokenizerExtension {
  return {
    name,
    level: 'inline',
    start: (source) => source.indexOf(first),
    tokenizer(source) {
      const found = pattern.exec(source);
      return found ? { type: name, raw: found[0], text: found[1] } : undefined;
    },
  };
}

const markdown = new Marked({
  extensions: [
    inlineMark('fact', '{', /^\{([^{}\n]+)\}/),
    inlineMark('term', '[', /^\[([^[\]\n{}*]+)\](?!\()/),
    // As in Pandoc, so that "$5 and $6" stays money.
    inlineMark('formula', '$', /^\$(?![\s$])([^$]*[^\s$])\$(?!\d)/),
  ],
});

/** A block of Markdown, and where it starts in the lesson's text. */
export interface Placed {
  token: Token;
  offset: number;
}

export function lex(source: string, from: number): Placed[] {
  let cursor = from;
  return markdown.lexer(source.slice(from)).flatMap((token) => {
    const offset = Math.max(cursor, source.indexOf(token.raw.split('\n')[0], cursor));
    cursor = offset + token.raw.trimEnd().length;
    return token.type === 'space' ? [] : [{ token, offset }];
  });
}

const builtInFacts = [...modelFactNames, ...screenFactNames, ...cardFactNames];

/** Turns one card's Markdown into blocks. Raw HTML and links come out as plain text. */
export class TextReader {
  quotesScreens = false;
  private readonly source: string;
  private readonly report: Report;
  private readonly known: string[];

  constructor(source: string, report: Report, ownFacts: string[]) {
    this.source = source;
    this.report = report;
    this.known = [...builtInFacts, ...ownFacts];
  }

  /** Reports at the first place, from `offset` on, where `written` stands. */
  complain(written: string, offset: number, text: string): void {
    this.report(Math.max(offset, this.source.indexOf(written.split('\n')[0], offset)), text);
  }

  expression(written: string, offset: number): Expression {
    try {
      const expression = parseExpression(written);
      for (const fact of factsIn(expression)) {
        const [root] = fact.replace(/^rival\./, '').split('.');
        this.quotesScreens ||= screenFactNames.includes(root);
        if (this.known.includes(root)) continue;
        const alike = this.known.find((name) => name.toLowerCase() === root.toLowerCase());
        const cure = alike ? `Write ${alike}` : 'The manual lists the facts; for a plain brace, write \\{';
        this.complain(written, offset, `There is no fact "${root}". ${cure}.`);
      }
      return expression;
    } catch (error) {
      this.complain(written, offset, `"${written}" cannot be read: ${(error as Error).message}.`);
      return { value: false };
    }
  }

  inlines(tokens: Token[] | undefined, offset: number): Inline[] {
    return (tokens ?? []).flatMap((token): Inline[] => {
      const { type, raw, text = raw, tokens: inner, href } = token as Tokens.Generic;
      if (type === 'checkbox') return [];
      if (type === 'strong' || type === 'em') return [{ kind: type, content: this.inlines(inner, offset) }];
      if (type === 'codespan') return [{ kind: 'code', text }];
      if (type === 'formula') return [{ kind: 'formula', text }];
      if (type === 'term') {
        const [words, name = words] = text.split('|');
        return [{ kind: 'term', text: words, name, written: raw }];
      }
      if (type === 'fact') {
        const [, written, format] = /^(.*?)(?::([^:'"]+))?$/.exec(text) as RegExpExecArray;
        return [{ kind: 'fact', written, format, expression: this.expression(written, offset) }];
      }
      if (type === 'image') this.complain(raw, offset, 'A lesson cannot load an image. Use one of the pictures.');
      if (type === 'link' && raw.startsWith('['))
        return [...this.inlines(inner, offset), { kind: 'text', text: ` (${href})` }];
      return [{ kind: 'text', text: type === 'text' || type === 'escape' ? text : raw }];
    });
  }

  blocks(tokens: Token[], offset: number): Block[] {
    return tokens.flatMap((token): Block[] => {
      const { type, raw, text, tokens: inner = [] } = token as Tokens.Generic;
      if (type === 'space' || type === 'hr' || type === 'checkbox') return [];
      if (type === 'code') return [{ kind: 'code', text }];
      if (type === 'blockquote') return [{ kind: 'quote', blocks: this.blocks(inner, offset) }];
      if (type === 'heading') return [{ kind: 'heading', content: this.inlines(inner, offset) }];
      if (type === 'list') {
        const { ordered, items } = token as Tokens.List;
        return [{ kind: 'list', ordered, items: items.map((item) => this.blocks(item.tokens, offset)) }];
      }
      if (type === 'table') {
        const { header, rows } = token as Tokens.Table;
        const cells = [header, ...rows].map((row) => row.map((cell) => this.inlines(cell.tokens, offset)));
        return [{ kind: 'table', rows: cells }];
      }
      const formula = /^\$\$([^$]+)\$\$$/.exec(raw.trim());
      if (formula) return [{ kind: 'formula', text: formula[1].trim() }];
      const isProse = type === 'paragraph' || type === 'text';
      return [{ kind: 'paragraph', content: isProse ? this.inlines(inner, offset) : [{ kind: 'text', text: raw }] }];
    });
  }

  placedBlocks(placed: Placed[]): Block[] {
    return placed.flatMap(({ token, offset }) => this.blocks([token], offset));
  }
}
