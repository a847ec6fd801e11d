import { gainImportance } from '../explanation/importance';
import type { Model } from '../model/types';

/** The table's columns by their share of the gain of the rounds in use, largest first. */
export function columnImportance(model: Model): { column: string; share: number }[] {
  const { features, inputs } = model.pipeline;
  const shares = new Map<string, number>();
  for (const [feature, share] of gainImportance(model, model.roundsInUse).entries()) {
    const { column } = inputs[features[feature].input];
    shares.set(column, (shares.get(column) ?? 0) + share);
  }
  return Array.from(shares, ([column, share]) => ({ column, share })).sort((a, b) => b.share - a.share);
}
