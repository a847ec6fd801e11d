import type { Notice } from '../../../messages';
import { listed, quoted } from '../../../wording';
import { tidyLabel } from '../columns';

/** A blank name becomes `column_N`, by its position, and a repeated one gets `_2`, `_3` and so on. */
export function columnNames(written: string[], notices: Notice[]): string[] {
  const tidy = written.map(tidyLabel);
  const reserved = new Set(tidy);
  const used = new Set<string>();
  const copies = new Map<string, number>();
  const renamed: string[] = [];
  const names = tidy.map((given, field) => {
    const base = given || `column_${field + 1}`;
    let name = base;
    while (used.has(name) || (name !== given && reserved.has(name))) {
      copies.set(base, (copies.get(base) ?? 1) + 1);
      name = `${base}_${copies.get(base)}`;
    }
    used.add(name);
    if (given && name !== given) renamed.push(quoted(name));
    return name;
  });
  if (renamed.length > 0)
    notices.push({
      code: 'columnsRenamed',
      level: 'warning',
      text: `Repeated column names were numbered: ${listed(renamed)}.`,
    });
  if (tidy.some((name, field) => name !== '' && name !== written[field])) {
    notices.push({
      code: 'namesTrimmed',
      level: 'info',
      text: 'Stray spaces and invisible characters were removed from column names.',
    });
  }
  return names;
}
