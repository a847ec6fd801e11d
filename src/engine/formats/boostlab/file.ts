import * as v from 'valibot';
import { type Notice, Refusal } from '../../messages';
import { tableShapeOf } from '../../model/record';
import { structureFault } from '../../model/structure';
import type { Model } from '../../model/types';
import { metricsTable } from '../../settings/metrics';
import { keepValid, resolveSettings, settingNames } from '../../settings/resolve';
import { settingsTable } from '../../settings/table';
import { exactJson, parseExactJson } from './json';
import { requirementsOf, understood } from './requirements';
import { modelSchema, version1Schema } from './schema';
import {
  fromStored,
  migrateVersion1,
  type Stored,
  storedChecksum,
  toStored,
  type Version1,
  version1Checksum,
} from './stored';

const format = 'boostlab-model';
const version = 2;

const envelopeSchema = v.object({
  format: v.literal(format),
  version: v.optional(v.unknown()),
  requires: v.optional(v.unknown()),
  checksum: v.optional(v.unknown()),
  model: v.optional(v.unknown()),
});
type Envelope = v.InferOutput<typeof envelopeSchema>;

/** The model as JSON, with a line for each field and each round. docs/model-format.md describes it. */
export function writeModel(model: Model): string {
  const stored = toStored(model);
  const { rounds, ...rest } = stored;
  const fields = Object.entries(rest).filter(([, value]) => value !== undefined);
  try {
    return [
      `{"format":"${format}","version":${version},"requires":${JSON.stringify(requirementsOf(model))},"checksum":"${storedChecksum(stored)}","model":{`,
      ...fields.map(([name, value]) => `${JSON.stringify(name)}:${exactJson(value)},`),
      '"rounds":[',
      rounds.map(exactJson).join(',\n'),
      ']}}\n',
    ].join('\n');
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new Refusal(
      'modelTooLarge',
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

function openEnvelope(text: string): Envelope {
  if (text.trim() === '')
    throw new Refusal('modelDamaged', 'This model file is empty. Use another copy, or save the model again.');
  let parsed: unknown;
  try {
    parsed = parseExactJson(text.replace(/^\uFEFF/, ''));
  } catch {
    if (text.slice(0, 200).includes(`"${format}"`)) throw damaged('it is cut short or is not valid JSON');
  }
  if (v.is(envelopeSchema, parsed)) return parsed;
  throw new Refusal(
    'notAModel',
    'This is not a Boostlab model file, nor one of XGBoost, LightGBM or CatBoost. Choose a file written by Save model, by "boostlab train" or by their save_model.',
  );
}

function checkVersion(found: unknown): void {
  if (typeof found === 'number' && found > version) {
    throw new Refusal(
      'modelTooNew',
      `This model file comes from a newer Boostlab: it has format version ${found}, and this Boostlab reads up to version ${version}. Update Boostlab to open it.`,
    );
  }
  if (found !== 1 && found !== version) throw damaged('its format version is missing or unknown');
}

function checkRequirements(requires: unknown): void {
  if (!v.is(v.array(v.string()), requires)) throw damaged('its list "requires" is missing');
  const unknown = requires.filter((part) => !understood.has(part));
  if (unknown.length === 0) return;
  throw new Refusal(
    'modelTooNew',
    `This model file comes from a newer Boostlab: it needs ${unknown.join(', ')}. Update Boostlab to open it.`,
  );
}

function checkFields(schema: v.GenericSchema, stored: unknown): void {
  const issue = v.safeParse(schema, stored, { abortEarly: true }).issues?.[0];
  if (!issue) return;
  const field = `"${v.getDotPath(issue) ?? 'model'}"`;
  if (issue.input === undefined) throw damaged(`${field} is missing`);
  throw damaged(`${field} ${issue.type === 'custom' ? issue.message : `cannot be ${issue.received.slice(0, 40)}`}`);
}

/**
 * Settings decide no prediction, so they never stop a file from opening. One that the file is too old to have takes
 * the value that was then implied, and one whose value this release does not know takes its default.
 */
function withKnownSettings(model: Model): Model {
  if (!model.training) return model;
  const { recipe, classes, origin } = model;
  const { settings, history, tuning } = model.training;
  const defaults = resolveSettings(recipe, {}, tableShapeOf(model));
  const unrecorded = Object.entries(settingsTable).flatMap(([name, row]) =>
    'unrecorded' in row ? [[name, row.unrecorded]] : [],
  );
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
    origin: { ...origin, notices: [...origin.notices, ...notices] },
    training: {
      settings: {
        ...defaults,
        ...Object.fromEntries(unrecorded),
        ...settings,
        ...Object.fromEntries(unknown.map((name) => [name, defaults[name]])),
      },
      history,
      ...(searchIsKnown && { tuning }),
    },
  };
}

function openVersion1(envelope: Envelope): { model: Model; checksum: string } {
  checkFields(version1Schema, envelope.model);
  const stored = envelope.model as Version1;
  return { model: fromStored(migrateVersion1(stored)), checksum: version1Checksum(stored) };
}

function openVersion2(envelope: Envelope): { model: Model; checksum: string } {
  checkRequirements(envelope.requires);
  checkFields(modelSchema, envelope.model);
  const stored = envelope.model as Stored;
  return { model: fromStored(stored), checksum: storedChecksum(stored) };
}

/** Refuses anything that could not be trusted to predict what the saved model did. */
export function readModel(text: string): Model {
  const envelope = openEnvelope(text);
  checkVersion(envelope.version);
  const { model, checksum } = envelope.version === 1 ? openVersion1(envelope) : openVersion2(envelope);
  const fault = structureFault(model);
  if (fault) throw damaged(fault);
  if (envelope.checksum !== undefined && envelope.checksum !== checksum)
    throw damaged('its contents no longer match its checksum (remove "checksum" if you edited it on purpose)');
  return withKnownSettings(model);
}
