import { expect, test } from 'vitest';
import { randomCells, trainOn } from '../../../test/training';
import { createInspector } from '../training/inspector';
import { splitView } from './splitView';

test("at every node, each dot has its own row's residual", async () => {
  const cells = randomCells({ rows: 60 });
  const { model, data } = await trainOn(cells, { rounds: 1, maxDepth: 2, validation: 0.3 });
  const inspector = await createInspector(model, data);
  const [[tree]] = model.rounds;
  for (const node of tree.feature.keys()) {
    const address = { round: 1, output: 0, node };
    const { rows, residuals, of } = splitView({ model, data }, address, inspector.evidence(address)).shown.dots;
    expect([rows.length, of]).toEqual([tree.rows[node], tree.rows[node]]);
    expect([...residuals]).toEqual([...rows].map((row) => expect.closeTo(cells.y[row] - model.start[0], 4)));
  }
  inspector.dispose();
});
