/** The targets missed so far. */
export const misses: string[] = [];

export function figure(value: number | undefined, digits = 3): string {
  return value === undefined ? 'n/a' : value.toLocaleString('en', { maximumSignificantDigits: digits });
}

/** A figure that has a target. A miss is marked, and listed at the end. */
export function judged(
  what: string,
  value: number | undefined,
  target: { atMost: number } | { atLeast: number },
): string {
  if (value === undefined) return figure(value);
  if ('atMost' in target ? value <= target.atMost : value >= target.atLeast) return figure(value);
  misses.push(`${what}: ${figure(value, 4)}`);
  return `**${figure(value, 4)}** (missed)`;
}

export function printRow(...cells: (string | number)[]): void {
  console.log(`| ${cells.join(' | ')} |`);
}

/** Starts a Markdown table, whose rows follow as they are measured. */
export function printHead(title: string, ...columns: string[]): void {
  console.log(`\n### ${title}\n`);
  printRow(...columns);
  printRow(...columns.map((_, index) => (index === 0 ? '---' : '---:')));
}
