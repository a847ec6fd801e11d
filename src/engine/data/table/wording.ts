import type { Notice } from '../../messages';

export function whole(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 row", "1,200 rows". */
export function counted(count: number, noun: string): string {
  return `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** A cell or a name inside a sentence: on one line, and cut short. */
export function quoted(text: string): string {
  const letters = [...text.slice(0, 200).replace(/\s+/g, ' ')];
  return `"${letters.length > 60 ? `${letters.slice(0, 57).join('')}…` : letters.join('')}"`;
}

/** "a, b and c", or "a, b, c and 7 more". `total` counts items that the caller did not keep, too. */
export function listed(items: string[], shown: number = 5, total: number = items.length): string {
  const named = items.slice(0, shown);
  const last = total > named.length ? `${whole(total - named.length)} more` : named.pop();
  return named.length > 0 ? `${named.join(', ')} and ${last}` : (last ?? '');
}

/** Counts the lines that share a fault, and remembers the first few. */
export class LineTally {
  count = 0;
  private readonly first: number[] = [];

  add(line: number): void {
    if (this.count++ < 5) this.first.push(line);
  }

  /** Nothing if no line was counted. `say` is given "line 4" or "lines 4, 9 and 12". */
  notice(level: Notice['level'], say: (lines: string) => string): Notice[] {
    const lines = `${this.count === 1 ? 'line' : 'lines'} ${listed(this.first.map(String), 5, this.count)}`;
    return this.count > 0 ? [{ level, text: say(lines) }] : [];
  }
}

/** Something said of one column, without its name. */
export type Remark = Omit<Notice, 'column'>;

/** Columns of which the same is said share one notice. */
export function columnNotices(columns: { name: string; remarks: Remark[] }[]): Notice[] {
  const groups = new Map<string, { level: Notice['level']; names: string[] }>();
  for (const { name, remarks } of columns) {
    for (const { level, text } of remarks) {
      const group = groups.get(text) ?? { level, names: [] };
      group.names.push(name);
      groups.set(text, group);
    }
  }
  return [...groups].map(([text, { level, names }]) => ({
    level,
    text: `In ${listed(names.map(quoted), 8)}, ${text}`,
    ...(names.length === 1 && { column: names[0] }),
  }));
}
