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
  notice(code: Notice['code'], level: Notice['level'], say: (lines: string) => string): Notice[] {
    const lines = `${this.count === 1 ? 'line' : 'lines'} ${listed(this.first.map(String), 5, this.count)}`;
    return this.count > 0 ? [{ code, level, text: say(lines) }] : [];
  }
}

/** Something said of one column, without its name. */
export type Remark = Omit<Notice, 'column'>;

/** Columns of which the same is said share one notice. */
export function columnNotices(columns: { name: string; remarks: Remark[] }[]): Notice[] {
  const groups = new Map<string, { remark: Remark; names: string[] }>();
  for (const { name, remarks } of columns) {
    for (const remark of remarks) {
      const group = groups.get(remark.text) ?? { remark, names: [] };
      group.names.push(name);
      groups.set(remark.text, group);
    }
  }
  return [...groups.values()].map(({ remark, names }) => ({
    ...remark,
    text: `In ${listed(names.map(quoted), 8)}, ${remark.text}`,
    ...(names.length === 1 && { column: names[0] }),
  }));
}
