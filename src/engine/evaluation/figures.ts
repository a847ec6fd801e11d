/** "12%", or "0.4%" and "99.7%" where whole percents would hide the point. */
export function percent(share: number): string {
  const size = Math.abs(100 * share);
  return `${Number((100 * share).toFixed(size < 9.95 || (size > 99 && size < 100) ? 1 : 0))}%`;
}

/** By significant digits, or 0 for whole numbers. Making a format takes far longer than using one. */
const formats = new Map<number, Intl.NumberFormat>();

/** A number in a sentence, to so many digits or to the unit. */
export function figure(value: number, digits = 3): string {
  const size = Math.abs(value);
  if (size > 0 && (size < 1e-4 || size >= 1e15)) return value.toExponential(2);
  const kept = size >= 1000 ? 0 : digits;
  const format =
    formats.get(kept) ??
    new Intl.NumberFormat('en', kept ? { maximumSignificantDigits: kept } : { maximumFractionDigits: 0 });
  formats.set(kept, format);
  return format.format(value);
}
