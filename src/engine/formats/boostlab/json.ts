/** JSON has no NaN or infinity, so they are written as `{"$number":"NaN"}`. */
const numberTag = '$number';

function numberJson(value: number): string {
  if (!Number.isFinite(value)) return `{"${numberTag}":"${value}"}`;
  return Object.is(value, -0) ? '-0.0' : String(value);
}

function isPlain(value: unknown): boolean {
  if (typeof value === 'number') return Number.isFinite(value) && !Object.is(value, -0);
  return typeof value !== 'object' || value === null;
}

/** `JSON.stringify`, but every double comes back with the same bits. */
export function exactJson(value: unknown): string {
  if (typeof value === 'number') return numberJson(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value ?? null);
  if (Array.isArray(value)) return value.every(isPlain) ? JSON.stringify(value) : `[${value.map(exactJson).join(',')}]`;
  const fields = Object.entries(value).filter(([, field]) => field !== undefined);
  return `{${fields.map(([name, field]) => `${JSON.stringify(name)}:${exactJson(field)}`).join(',')}}`;
}

function reviveNumber(_name: string, value: unknown): unknown {
  return typeof value === 'object' && value !== null && numberTag in value ? Number(value[numberTag]) : value;
}

export function parseExactJson(text: string): unknown {
  // A reviver slows parsing several times over, and few files need it.
  return JSON.parse(text, text.includes(`"${numberTag}"`) ? reviveNumber : undefined);
}
