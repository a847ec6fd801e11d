// The page imports this file, so it imports nothing.

/** A count with thousands separators: "1,200". */
export function whole(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 row", "1,200 rows". */
export function counted(count: number, singular: string, plural = `${singular}s`): string {
  return `${whole(count)} ${count === 1 ? singular : plural}`;
}

/** A cell or a name inside a sentence: on one line, and cut to 60 characters. */
export function quoted(text: string): string {
  const letters = [...text.slice(0, 200).replace(/\s+/g, ' ')];
  return `"${letters.length > 60 ? `${letters.slice(0, 57).join('')}…` : letters.join('')}"`;
}

/** "a, b and c", or "a, b, c and 7 more". `total` also counts items that the caller did not keep. */
export function listed(items: readonly string[], shown = 5, total = items.length): string {
  const named = items.slice(0, shown);
  const last = total > named.length ? `${whole(total - named.length)} more` : named.pop();
  return named.length > 0 ? `${named.join(', ')} and ${last}` : (last ?? '');
}
