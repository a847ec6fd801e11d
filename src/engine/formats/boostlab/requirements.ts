import { stageName } from '../../data/features/slots';
import { lossNames } from '../../losses';
import { links } from '../../losses/links';
import { exposureOf } from '../../model/exposure';
import type { Model } from '../../model/types';
import { recipeNames } from '../../recipes';
import { spellingNames, spellingsOf } from '../spellings';
import { inputKinds, stageKinds } from './schema';

/** The optional fields of an input that change what it reads. */
const inputOptions = ['zeroAsMissing', 'unnamed'];

/**
 * What a reader must understand to predict as this model does. The file lists it, so the format can gain losses,
 * stages and other parts without a new version: an older reader refuses by name instead of passing over a part.
 */
export function requirementsOf(model: Model): string[] {
  const { recipe, loss, link, logTarget, pipeline } = model;
  const parts = [
    // An older reader would predict alike, but take rows that members learned from for held-out ones.
    ...(model.members ? ['average members'] : []),
    ...(logTarget ? ['target log'] : []),
    ...(exposureOf(pipeline) >= 0 ? ['offset exposure'] : []),
    ...(pipeline.formulas ? ['input formula'] : []),
    ...spellingsOf(model).map(({ name }) => `reading ${name}`),
    ...pipeline.inputs.map(({ kind }) => `input ${kind}`),
    ...pipeline.inputs.flatMap((input) => inputOptions.filter((name) => name in input).map((name) => `input ${name}`)),
    ...pipeline.stages.map((stage) => `stage ${stageName(stage)}`),
  ];
  return [`recipe ${recipe}`, `loss ${loss}`, `link ${link}`, ...new Set(parts)];
}

const kinds = {
  average: ['members'],
  target: ['log'],
  offset: ['exposure'],
  reading: spellingNames,
  recipe: recipeNames,
  loss: lossNames,
  link: Object.keys(links),
  input: [...inputKinds, ...inputOptions, 'formula'],
  stage: stageKinds,
};

export const understood = new Set(
  Object.entries(kinds).flatMap(([kind, names]) => names.map((name) => `${kind} ${name}`)),
);
