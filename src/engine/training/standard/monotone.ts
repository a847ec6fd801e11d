import type { Pipeline } from '../../data/features/types';
import { anyNumber } from '../../model/tree';
import type { GrowingNode, Split } from '../trainer';

export type Bounds = readonly [lower: number, upper: number];

const unbounded: Bounds = [Number.NEGATIVE_INFINITY, Number.POSITIVE_INFINITY];
const signs = { up: 1, down: -1 };

/**
 * Monotone rules. A split on a ruled feature puts a bound midway between its two values, and every leaf below keeps to
 * its side of it. So no later split, on any feature, can turn the order round.
 */
export class Monotone {
  /** By feature: 1 for up, -1 for down, otherwise 0. */
  readonly directions: number[];
  private readonly hasRules: boolean;

  constructor({ inputs, features }: Pipeline) {
    this.directions = features.map(({ input }) => {
      const source = inputs[input];
      return source.kind === 'number' && source.monotone ? signs[source.monotone] : 0;
    });
    this.hasRules = this.directions.some(Boolean);
  }

  boundsOf(node: GrowingNode): Bounds {
    const { parent } = node;
    if (!this.hasRules || !parent?.split) return unbounded;
    const [lower, upper] = this.boundsOf(parent);
    const { left, right } = parent.split;
    const direction = this.directionOf(parent.split);
    if (direction === 0) return [lower, upper];
    const middle = (left.value + right.value) / 2;
    return (node.sums === left) === direction > 0 ? [lower, middle] : [middle, upper];
  }

  /** Brings the values of a split's sides within the node's bounds, and into order. The ancestors must be held first. */
  hold(node: GrowingNode): void {
    if (!this.hasRules || !node.split) return;
    const { left, right } = node.split;
    const [lower, upper] = this.boundsOf(node);
    for (const side of [left, right]) side.value = Math.max(lower, Math.min(upper, side.value));
    if (this.directionOf(node.split) * (right.value - left.value) >= 0) return;
    left.value = (left.value + right.value) / 2;
    right.value = left.value;
  }

  /** Parting the blanks from all values orders nothing. */
  private directionOf({ feature, threshold }: Split): number {
    return threshold === anyNumber ? 0 : this.directions[feature];
  }
}
