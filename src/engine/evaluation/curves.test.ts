import { expect, test } from 'vitest';
import { randomCells, trainOn } from '../../../test/training';
import { thinnedCurve } from './curves';
import { scoreParts } from './evaluate';

test.each(['logistic', 'softmax'])("a %s curve's point has the rates that its threshold gives", async (loss) => {
  const { model, data } = await trainOn(randomCells({ rows: 80, loss }), { loss });
  const [{ outcomes }] = await scoreParts(model, data);
  for (const positive of [0, 1]) {
    const rows = Array.from(outcomes.actual, (actual, row) => ({
      is: actual === positive,
      chance: outcomes.probabilities[positive][row],
    }));
    const share = (among, counts) => among.filter(counts).length / among.length;
    const curve = thinnedCurve(outcomes, positive);
    expect(curve.length).toBeGreaterThan(5);
    for (const { threshold, ...rates } of curve) {
      const [is, isCalled] = [(row) => row.is, (row) => row.chance >= threshold];
      const others = rows.filter((row) => !row.is);
      expect(rates).toEqual({
        recall: share(rows.filter(is), isCalled),
        falsePositiveRate: share(others, isCalled),
        precision: share(rows.filter(isCalled), is),
      });
    }
  }
});
