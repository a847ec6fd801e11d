import type { Loss } from '../../losses/types';
import { Refusal } from '../../messages';
import { lossUnder, recipes } from '../../recipes';
import type { RecipeName, Settings } from '../../settings/types';
import type { Source } from './sources';
import type { Problem } from './types';

/** What a problem asks for beyond its columns, each as a message names it. */
export function rulesOf({ exposure, logTarget, monotone = [] }: Partial<Problem>): string[] {
  return [
    ...(exposure === undefined ? [] : [`the exposure "${exposure}"`]),
    ...(logTarget ? ['the log target'] : []),
    ...monotone.map(({ column }) => `the monotone rule on "${column}"`),
  ];
}

function checkNumberFeature(sources: Source[], name: string, role: string): void {
  const kind = sources.find(({ column }) => column === name)?.kind;
  if (kind === 'number') return;
  const fault = kind ? `is a ${kind}` : 'is not among the features';
  throw new Refusal(
    'badRule',
    `${role} needs a feature that holds numbers, but "${name}" ${fault}. Choose another column.`,
  );
}

function checkMonotone({ monotone = [], exposure }: Problem, sources: Source[], classes: number): void {
  if (monotone.length > 0 && classes > 2) {
    throw new Refusal(
      'badRule',
      `A monotone rule needs a number or two classes to predict, and this target has ${classes} classes. Leave the rule out.`,
    );
  }
  for (const [index, { column }] of monotone.entries()) {
    checkNumberFeature(sources, column, 'A monotone rule');
    if (column === exposure || monotone.findIndex((rule) => rule.column === column) < index)
      throw new Refusal('badRule', `"${column}" already has a rule, or is the exposure. Give a column one of them.`);
  }
}

function checkLoss({ exposure, logTarget }: Problem, { loss: name }: Settings, { unit }: Loss): void {
  if (logTarget && unit !== 'target') {
    throw new Refusal(
      'lossUnsuited',
      `The ${name} loss works on a log scale already. Use it or a log target, not both.`,
      {
        fixes: [{ label: 'Use squared error', settings: { loss: 'squared' } }],
      },
    );
  }
  if (exposure !== undefined && !logTarget && unit !== 'logTarget') {
    throw new Refusal(
      'lossUnsuited',
      `An exposure multiplies the prediction, which the ${name} loss cannot do. Use the Poisson, Tweedie or gamma loss, or a log target.`,
      { fixes: [{ label: 'Use the Poisson loss', settings: { loss: 'poisson' } }] },
    );
  }
}

/** Refuses an exposure, a log target or a monotone rule that could not be kept. */
export function checkRules(
  { problem, recipe }: { problem: Problem; recipe: RecipeName },
  { sources, settings, classes }: { sources: Source[]; settings: Settings; classes: number },
): void {
  const [first] = rulesOf(problem);
  if (first === undefined) return;
  const { exposure, logTarget, monotone = [] } = problem;
  if (recipes[recipe].matchesMllib) {
    throw new Refusal('badRule', `Spark's GBT has nothing like ${first}. Use the Standard recipe, or leave it out.`, {
      fixes: [{ label: 'Use the Standard recipe', recipe: 'standard' }],
    });
  }
  if (classes > 0 && (exposure !== undefined || logTarget))
    throw new Refusal('badRule', `A target of classes cannot have ${first}. Predict a number, or leave it out.`);
  if (exposure !== undefined) checkNumberFeature(sources, exposure, 'An exposure');
  checkMonotone(problem, sources, classes);
  checkLoss(problem, settings, lossUnder(recipe, settings));
  if (exposure === undefined ? monotone.length > 0 && settings.scaler === 'normalizer' : settings.scaler !== 'none') {
    throw new Refusal(
      'badRule',
      `This scaler would break ${rulesOf({ exposure, monotone })[0]}. Train without a scaler.`,
      {
        fixes: [{ label: 'Use no scaler', settings: { scaler: 'none' } }],
      },
    );
  }
}
