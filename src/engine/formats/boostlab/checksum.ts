const prime = 0x01000193;

/**
 * A hash of plain data. It catches a changed digit, which no other check can. It reads values
 * rather than text, so a file that was only indented anew, or had its keys sorted, still passes.
 */
export function checksumOf(data: unknown): string {
  const bits = new DataView(new ArrayBuffer(8));
  let hash = 0x811c9dc5;
  const mix = (word: number): void => {
    hash = Math.imul(hash ^ word, prime);
    hash ^= hash >>> 15;
  };
  const add = (value: unknown): void => {
    if (typeof value === 'number') {
      // NaN has many bit patterns, and some JSON tools lose the sign of zero.
      bits.setFloat64(0, value || 0);
      mix(bits.getInt32(0));
      mix(bits.getInt32(4));
    } else if (typeof value === 'string') {
      mix(value.length);
      for (let at = 0; at < value.length; at++) mix(value.charCodeAt(at));
    } else if (Array.isArray(value)) {
      mix(value.length);
      for (const item of value) add(item);
    } else if (typeof value === 'object' && value !== null) {
      const fields = Object.entries(value).filter(([, field]) => field !== undefined);
      add(fields.sort(([first], [second]) => (first < second ? -1 : 1)));
    } else mix(value === null ? 2 : Number(value));
  };
  add(data);
  return (hash >>> 0).toString(16).padStart(8, '0');
}
