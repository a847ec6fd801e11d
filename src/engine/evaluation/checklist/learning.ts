import { minIndex } from 'd3-array';
import { shownLoss } from '../../losses';
import type { Notice } from '../../messages';
import { firstMember } from '../../model/members';
import type { Model } from '../../model/types';
import { lossOf, recipes } from '../../recipes';
import { keepValid } from '../../settings/resolve';
import { counted, whole } from '../../wording';
import type { ScoredPart } from '../evaluate';
import { figure, percent } from '../figures';
import { baselineRows, margin, paired, pairedRatio, type Ratio, rowLosses, scoredAt } from '../paired';
import type { Finding } from './types';

/** Standard errors, at 95%. */
const Z = { twoSided: 1.96, oneSided: 1.645 };
/** A change of loss matters from this share of the loss, and this share of the baseline's. */
const MATTERS = { own: 0.02, baseline: 0.005 };
/** Rounds that add up to less than this share of one full step have hardly begun. */
const BARELY_BEGUN = { steps: 0.25, rounds: 5 };

function stopsEarly({ recipe, training }: Model): boolean {
  return training !== undefined && recipes[recipe].stopsEarly(training.settings);
}

/** Whether the rounds in use were picked by the loss on these rows. */
export function choseRounds(model: Model, { name }: ScoredPart): boolean {
  return (
    name === 'validation' &&
    (stopsEarly(model) || model.members !== undefined || model.roundsInUse < model.rounds.length)
  );
}

/** The model's loss on `part` over that of the baseline, which is learned from `learnedFrom`. */
export function againstBaseline(model: Model, part: ScoredPart, learnedFrom: ScoredPart): Ratio {
  const rivals = rowLosses(model, baselineRows(model, part, learnedFrom));
  return pairedRatio(rowLosses(model, part), rivals, part.outcomes, Z.twoSided);
}

export function checkBaseline(model: Model, part: ScoredPart, against: Ratio): Finding {
  const { bestConstant } = lossOf(model);
  const shownAs = shownLoss(lossOf(model));
  const { loss, rival, low, high } = against;
  const baseline =
    model.task === 'regression' ? `always predicting the ${bestConstant}` : "always giving each class's share";
  const scores = `On ${counted(part.rows.length, `${part.name} row`)}, ${shownAs.label} is ${figure(shownAs.from(loss))}, against ${figure(shownAs.from(rival))} for ${baseline}`;
  const saved = (ratio: number): string => percent(1 - shownAs.from(ratio * rival) / shownAs.from(rival));
  const interval = `95% interval ${saved(high)} to ${saved(low)}`;
  if (high < 1) return { evidence: `${scores}: ${saved(loss / rival)} lower (${interval}).` };
  const verdict = low > 1 ? 'worse than' : 'not clearly better than';
  const doubt = verdict === 'worse than' ? '' : ', a difference that luck could give';
  const text = `The model is ${verdict} the baseline. ${scores}${doubt}. Do not rely on it: it may need more rows or more telling columns.`;
  return { evidence: '', notices: [{ code: 'notBetterThanBaseline', level: 'warning', text }] };
}

function matters(change: number, loss: number, baseline: number): boolean {
  return change > MATTERS.own * Math.abs(loss) && change > MATTERS.baseline * Math.abs(baseline);
}

/** Overfitting counts only where an earlier round did clearly better on the validation rows. */
export function checkOverfitting(model: Model, validation: ScoredPart | undefined, baseline: number): Finding {
  const { roundsInUse, training } = model;
  const losses = training?.history.validation.slice(1, roundsInUse + 1) ?? [];
  if (!validation || losses.length === 0) return { unchecked: true, evidence: 'This needs the validation rows.' };
  if (model.members) return { evidence: 'The rounds of each averaged model were chosen on its own validation rows.' };
  const best = minIndex(losses) + 1;
  const passed = {
    evidence: 'No earlier round does clearly better on validation rows. A lower loss on training rows is normal.',
  };
  if (!matters(losses[roundsInUse - 1] - losses[best - 1], losses[best - 1], baseline)) return passed;
  const earlier = rowLosses(model, scoredAt(model, validation, best));
  const result = paired(earlier, rowLosses(model, validation), validation.outcomes);
  if (result.rival - result.loss <= margin(result, Z.oneSided)) return passed;
  const text = `Overfitting: validation loss was lowest at round ${whole(best)}, and is ${percent(result.rival / result.loss - 1)} higher by round ${whole(roundsInUse)}. Use fewer rounds.`;
  const fixes = [{ label: `Train ${counted(best, 'round')}`, settings: { rounds: best } }];
  return { evidence: '', notices: [{ code: 'overfitting', level: 'warning', text, fixes }] };
}

export function checkRounds(model: Model, baseline: number): Finding {
  const { training, rounds, roundsInUse, recipe, classes } = firstMember(model);
  const losses = training?.history.validation ?? [];
  if (!training || losses.length < 2) return { unchecked: true, evidence: 'This needs validation rows in training.' };
  const { settings } = training;
  const last = rounds.length;
  const best = minIndex(losses);
  const stretch = Math.ceil(last / 5);
  const fall = losses[last - stretch] - losses[last];
  if (last >= settings.rounds && best > 0.95 * last && matters(fall, losses[last], baseline)) {
    const text = `Training ran into the limit of ${counted(last, 'round')} while validation loss was still falling, by ${percent(fall / losses[last - stretch])} over the last ${counted(stretch, 'round')}. Allow more rounds.`;
    const more = keepValid(recipe, { rounds: Math.max(100, 4 * last) }, classes.length);
    const fixes = more.rounds ? [{ label: `Allow ${whole(more.rounds)} rounds`, settings: more }] : [];
    // Without early stopping the count is a choice, and not a limit that was meant to stay out of reach.
    const notice: Notice = { code: 'roundLimit', level: stopsEarly(model) ? 'warning' : 'info', text, fixes };
    return { evidence: `All ${counted(last, 'round')} that were asked for were trained.`, notices: [notice] };
  }
  const steps = rounds.slice(0, best).reduce((sum, [tree]) => sum + tree.scale, 0);
  if (stopsEarly(model) && last < settings.rounds && best <= BARELY_BEGUN.rounds && steps < BARELY_BEGUN.steps) {
    const text = `Training kept almost no rounds (${whole(roundsInUse)} of ${whole(last)}), so every prediction is nearly the same. The columns may say little about the target, or a few wild rows may decide the validation loss.`;
    return { evidence: '', notices: [{ code: 'fewRounds', level: 'warning', text }] };
  }
  return {
    evidence: `${model.members ? "The first model's validation" : 'Validation'} loss was lowest at round ${whole(best)} of ${whole(last)}.`,
  };
}
