/**
 * Copies of the scores at evenly spaced rounds. Rounding cannot be undone, so going back to a round starts from an
 * earlier copy. Past `capacity`, the spacing doubles and every other copy goes.
 */
export class Checkpoints<Scores> {
  private readonly kept = new Map<number, Scores>();
  private readonly capacity: number;
  private spacing: number;

  constructor(spacing: number, capacity: number) {
    this.spacing = spacing;
    this.capacity = capacity;
  }

  /** The latest copy at or before `round`. Round 0 has none: it is the start. */
  latest(round: number): { round: number; scores: Scores | undefined } {
    const found = Math.max(0, ...[...this.kept.keys()].filter((kept) => kept <= round));
    return { round: found, scores: this.kept.get(found) };
  }

  /** The first round after `round` that would be kept. */
  nextAfter(round: number): number {
    return round - (round % this.spacing) + this.spacing;
  }

  /** Calls `copy` only if this round is to be kept. */
  offer(round: number, copy: () => Scores): void {
    if (round % this.spacing !== 0 || this.kept.has(round)) return;
    this.kept.set(round, copy());
    if (this.kept.size <= this.capacity) return;
    this.spacing *= 2;
    for (const kept of this.kept.keys()) if (kept % this.spacing !== 0) this.kept.delete(kept);
  }
}
