import type { Notice } from '../../messages';
import { listed, quoted } from '../../wording';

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
