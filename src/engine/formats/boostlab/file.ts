import * as v from 'valibot';
import { type Notice, Refusal } from '../../messages';
import { structureFault } from '../../model/structure';
import type { Model } from '../../model/types';
import { metricsTable } from '../../settings/metrics';
import { keepValid, resolveSettings, settingNames } from '../../settings/resolve';
import { checksumOf } from './checksum';
import { exactJson, parseExactJson } from './json';
import { modelSchema } from './schema';

const format = 'boostlab-model';
const version = 1;

const envelopeSchema = v.object({
  format: v.literal(format),
  version: v.optional(v.unknown()),
  checksum: v.optional(v.unknown()),
  model: v.optional(v.unknown()),
});

/** The model as JSON, with a line for each field and each round. docs/model-format.md describes it. */
export function writeModel(model: Model): string {
  const { rounds, ...rest } = model;
  const fields = Object.entries(rest).filter(([, value]) => value !== undefined);
  try {
    return [
      `{"format":"${format}","version":${version},"checksum":"${checksumOf(model)}","model":{`,
      ...fields.map(([name, value]) => `${JSON.stringify(name)}:${exactJson(value)},`),
      '"rounds":[',
      rounds.map(exactJson).join(',\n'),
      ']}}\n',
    ].join('\n');
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new Refusal(
      'tooLarge',
      'This model is too large for one file (about 500 MB). Train fewer rounds or shallower trees.',
    );
  }
}

function damaged(cause: string): Refusal {
  return new Refusal(
    'modelDamaged',
    `This model file is damaged: ${cause}. Use another copy, or save the model again.`,
  );
}

function openEnvelope(text: string): v.InferOutput<typeof envelopeSchema> {
  if (text.trim() === '')
    throw new Refusal('modelDamaged', 'This model file is empty. Use another copy, or save the model again.');
  if (text.startsWith('PK\x03\x04')) {
    throw new Refusal(
      'notAModel',
      'This is a zip archive, not a Boostlab model file. If it holds a saved Spark model, use "Open a saved Spark model" or "boostlab import".',
    );
  }
  let parsed: unknown;
  try {
    parsed = parseExactJson(text.replace(/^\uFEFF/, ''));
  } catch {
    if (text.slice(0, 200).includes(`"${format}"`)) throw damaged('it is cut short or is not valid JSON');
  }
  if (v.is(envelopeSchema, parsed)) return parsed;
  throw new Refusal(
    'notAModel',
    'This is not a Boostlab model file. Choose a file written by Save model or by "boostlab train".',
  );
}

function checkVersion(found: unknown): void {
  if (typeof found === 'number' && found > version) {
    throw new Refusal(
      'modelTooNew',
      `This model file comes from a newer Boostlab: it has format version ${found}, and this Boostlab reads version ${version}. Update Boostlab to open it.`,
    );
  }
  if (found !== version) throw damaged('its format version is missing or unknown');
}

function checkFields(stored: unknown): void {
  const issue = v.safeParse(modelSchema, stored, { abortEarly: true }).issues?.[0];
  if (!issue) return;
  const field = `"${v.getDotPath(issue) ?? 'model'}"`;
  if (issue.input === undefined) throw damaged(`${field} is missing`);
  throw damaged(`${field} ${issue.type === 'custom' ? issue.message : `cannot be ${issue.received.slice(0, 40)}`}`);
}

/**
 * Settings decide no prediction, so they never stop a file from opening. One that the file is too old to have takes
 * its default, and so does one whose value this release does not know.
 */
function withKnownSettings(model: Model): Model {
  const { recipe, settings, classes, pipeline, rounds, tuning } = model;
  const shape = { rows: rounds[0]?.[0].rows[0] ?? 1, features: pipeline.features.length, classes: classes.length };
  const defaults = resolveSettings(recipe, {}, shape);
  const valid = keepValid(recipe, settings, classes.length);
  const unknown = settingNames(recipe).filter((name) => settings[name] !== undefined && !(name in valid));
  const notices = unknown.map((name): Notice => {
    const text = `The model's setting ${name}=${settings[name]} is not one that this Boostlab has. Its predictions are unchanged, but training again would use ${defaults[name]}.`;
    return { code: 'unknownSettingValue', level: 'warning', text };
  });
  const searchIsKnown =
    tuning &&
    Object.hasOwn(metricsTable, tuning.plan.metric) &&
    tuning.plan.axes.every(({ name }) => Object.hasOwn(defaults, name));
  if (tuning && !searchIsKnown)
    notices.push({
      code: 'tuningLeftOut',
      level: 'info',
      text: 'The tuning results name a setting or metric that this Boostlab lacks, and are left out.',
    });
  return {
    ...model,
    settings: { ...defaults, ...settings, ...Object.fromEntries(unknown.map((name) => [name, defaults[name]])) },
    notices: [...model.notices, ...notices],
    tuning: searchIsKnown ? tuning : undefined,
  };
}

/** Refuses anything that could not be trusted to predict what the saved model did. */
export function readModel(text: string): Model {
  const envelope = openEnvelope(text);
  checkVersion(envelope.version);
  checkFields(envelope.model);
  const model = envelope.model as Model;
  const fault = structureFault(model);
  if (fault) throw damaged(fault);
  if (envelope.checksum !== undefined && envelope.checksum !== checksumOf(model))
    throw damaged('its contents no longer match its checksum (remove "checksum" if you edited it on purpose)');
  return withKnownSettings(model);
}
