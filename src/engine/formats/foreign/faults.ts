import * as v from 'valibot';
import { Refusal } from '../../messages';

export function damaged(producer: string, cause: string): Refusal {
  return new Refusal(
    'modelDamaged',
    `This ${producer} model file is damaged: ${cause}. Use another copy, or save the model again.`,
  );
}

/** `what` completes "it has". */
export function unsupported(producer: string, what: string, advice = `Score it in ${producer}.`): Refusal {
  return new Refusal(
    'unsupportedModel',
    `This ${producer} model cannot be run here, because it has ${what}. ${advice}`,
  );
}

/** Also reads the bare NaN and Infinity that these libraries write. */
export function parseJson(producer: string, bytes: Uint8Array): unknown {
  const text = new TextDecoder().decode(bytes);
  const bare: Record<string, string> = { NaN: 'null', Infinity: '1e999' };
  try {
    const hasBare = /NaN|Infinity/.test(text);
    return JSON.parse(
      hasBare ? text.replace(/"(?:[^"\\]|\\.)*"|NaN|Infinity/g, (token) => bare[token] ?? token) : text,
    );
  } catch {
    throw damaged(producer, 'it is cut short or is not valid JSON');
  }
}

export function checked<Schema extends v.GenericSchema>(
  producer: string,
  schema: Schema,
  value: unknown,
): v.InferOutput<Schema> {
  const result = v.safeParse(schema, value, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  const field = `"${v.getDotPath(issue) ?? 'model'}"`;
  throw damaged(producer, `${field} ${issue.input === undefined ? 'is missing' : 'holds the wrong kind of value'}`);
}

/** One check for a whole list, because a model can hold millions of nodes. */
export const numberList = v.custom<number[]>(
  (list) => Array.isArray(list) && list.every((item) => typeof item === 'number' || item === null),
);
