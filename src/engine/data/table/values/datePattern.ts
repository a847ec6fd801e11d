const TOKEN = /'([^']*)'|([a-zA-Z])\2*|./gs;
const ZONE = String.raw`Z|UTC|GMT|[-+]\d\d:?(?:\d\d)?`;

/**
 * From a pattern of Java's SimpleDateFormat, as ARFF declares it, makes a function that respells a cell so that it can be
 * read in only one way. A cell that does not follow the pattern stays as it is.
 */
export function respeller(pattern: string): (text: string) => string {
  const letters: string[] = [];
  const source = pattern.replace(
    TOKEN,
    (token, literal: string | undefined, letter: string | undefined, at: number) => {
      if (!letter) return (literal ?? token).replace(/[^\w\s]/g, '\\$&');
      letters.push(letter);
      if ('zZX'.includes(letter)) return `(${ZONE})`;
      if ('aE'.includes(letter) || (letter === 'M' && token.length > 2)) return '([a-zA-Z]{2,9})';
      const abuts = /[a-zA-Z]/.test(pattern[at + token.length] ?? '');
      return abuts ? `(\\d{${token.length}})` : '(\\d{1,4})';
    },
  );
  const known = letters.length <= 12 && letters.every((letter) => 'yMdHhmsSaEzZX'.includes(letter));
  const shape = known ? new RegExp(`^${source}$`) : undefined;
  return (text) => {
    const parts = shape?.exec(text);
    if (!parts) return text;
    const part = (names: string): string | undefined =>
      parts[letters.findIndex((letter) => names.includes(letter)) + 1 || -1];
    const two = (names: string): string => (part(names) ?? '0').padStart(2, '0');
    const month = part('M') ?? '1';
    const name = /\d/.test(month) ? 'janfebmaraprmayjunjulaugsepoctnovdec'.substr(3 * Number(month) - 3, 3) : month;
    const day = part('y') && `${part('d') ?? 1} ${Number(month) === 0 ? '' : name} ${part('y')}`;
    const fraction = part('S') ? `.${part('S')?.padStart(3, '0')}` : '';
    const clock = part('Hh') && `${two('Hh')}:${two('m')}:${two('s')}${fraction}${part('a') ?? ''}${part('zZX') ?? ''}`;
    return [day, clock].filter(Boolean).join(' ') || text;
  };
}
