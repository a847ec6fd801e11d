import { labelKey } from '../columns';

const YES = new Set(['true', 'yes', 'y', 't', '1', 'wahr', 'ja', 'vrai', 'oui', 'verdadero', 'vero']);
const NO = new Set(['false', 'no', 'n', 'f', '0', 'falsch', 'nein', 'faux', 'non', 'falso']);

/** What a label says, if it is a word for yes or no. */
export function answerOf(label: string): boolean | undefined {
  const key = labelKey(label);
  return YES.has(key) || (NO.has(key) ? false : undefined);
}

/** Nothing but words for yes and no. Single letters may be codes, so without a whole word there must be just one pair. */
export function isBoolean(labels: string[]): boolean {
  const answers = new Set(labels.map(answerOf));
  const keys = [...new Set(labels.map(labelKey))].sort();
  return (
    answers.size === 2 &&
    !answers.has(undefined) &&
    (keys.some((key) => key.length > 1) || ['ny', 'ft'].includes(keys.join('')))
  );
}
