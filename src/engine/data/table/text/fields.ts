import Papa from 'papaparse';

export interface Dialect {
  /** A space stands for any run of spaces and tabs. */
  delimiter: string;
  quote: '"' | "'";
  /** Whole records are wrapped in quotes, as Excel saves a file that it had opened as one column. */
  wrapped?: boolean;
}

/** `open` means that a quoted cell goes on past the end of the text, and `broken` that a quote is out of place. */
export type Split = string[] | 'open' | 'broken';

function escaped(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
}

/** Splits one record into its cells, with PapaParse. It is given whole records, so it never guesses a line end. */
export class FieldSplitter {
  /** For quotes that are doubled, and for quotes that follow a backslash, as MySQL and Spark write them. */
  private readonly parsers: Papa.Parser[];
  private readonly paddedQuote: RegExp;
  private readonly padding: RegExp;
  private readonly looseCell: RegExp;

  constructor(readonly dialect: Dialect) {
    const { delimiter, quote } = dialect;
    this.parsers = [quote, '\\'].map(
      (escapeChar) => new Papa.Parser({ delimiter, newline: '\n', quoteChar: quote, escapeChar }),
    );
    const gap = escaped(delimiter);
    const inner = `[^${quote}]*(?:${quote}${quote}[^${quote}]*)*`;
    this.paddedQuote = new RegExp(`(?:^|${gap}) +${quote}`);
    this.padding =
      delimiter === ' '
        ? new RegExp(`(?<![^ \t])(${quote}${inner}(?:${quote}|$))|[ \t]+`, 'g')
        : new RegExp(`(?<=^|${gap}) *(${quote}${inner}(?:${quote}|$))`, 'g');
    this.looseCell = new RegExp(`(?:${quote}(${inner})${quote}|(.*?))(${gap}|$)`, 'gsy');
  }

  /** PapaParse takes a quote for text once a space comes before it. */
  private unpadded(text: string): string {
    if (this.dialect.delimiter === ' ') return text.trim().replace(this.padding, (_, cell) => cell ?? ' ');
    return this.paddedQuote.test(text) ? text.replace(this.padding, '$1') : text;
  }

  private parse(text: string): Split {
    const { quote } = this.dialect;
    let outcome: Split = 'broken';
    for (const parser of text.includes(`\\${quote}`) ? this.parsers : this.parsers.slice(0, 1)) {
      const { data, errors } = parser.parse(text, 0, false) as Papa.ParseResult<string[]>;
      if (errors.length === 0 && data.length <= 1) return data[0] ?? [''];
      if (data.length === 1 && errors.length === 1 && errors[0].code === 'MissingQuotes') outcome = 'open';
    }
    return outcome;
  }

  split(record: string): Split {
    const { quote, wrapped } = this.dialect;
    const trimmed = record.endsWith(' ') && record.trimEnd().endsWith(quote) ? record.replace(/ {1,999}$/, '') : record;
    const cells = this.parse(this.unpadded(trimmed));
    return wrapped && typeof cells !== 'string' && cells.length === 1 ? this.parse(cells[0]) : cells;
  }

  /** For a line with a stray quote, which is then taken to quote nothing. */
  splitLoosely(line: string): string[] {
    const { quote, delimiter } = this.dialect;
    const cells: string[] = [];
    for (const [, inside, bare, gap] of (delimiter === ' ' ? line.trim() : line).matchAll(this.looseCell)) {
      if (inside !== undefined) cells.push(inside.replaceAll(quote + quote, quote));
      else cells.push(bare.lastIndexOf(quote) === 0 ? bare.slice(1) : bare);
      if (gap === '') break;
    }
    return cells;
  }
}
