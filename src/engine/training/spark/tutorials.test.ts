// parity/spark_tutorials.py runs the notebooks on real Spark, and writes the fixture.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { samplePath } from '../../../../test/shared';
import { withoutUid } from '../../../../test/sparkTrees';
import { readTable } from '../../data/table/read';
import { bytesSource } from '../../data/table/source';
import { toDebugString } from '../../formats/debugString/debugString';
import { trainModel } from '../train';

const { cases } = JSON.parse(readFileSync(new URL('fixtures/tutorials.json', import.meta.url), 'utf8'));

test.each(cases)('a notebook on $file, as tutorials type it, grows our trees', async (notebook) => {
  const { file, target, task, features, settings, debugString } = notebook;
  const table = await readTable(bytesSource(file, readFileSync(samplePath(file))));
  const treesWith = async (changes) => {
    const problem = { target, task, features, categorical: [] };
    const request = { problem, recipe: 'spark', settings: { ...settings, ...changes } };
    return withoutUid(toDebugString((await trainModel(table, request)).model));
  };
  expect(await treesWith({})).toBe(debugString);
  expect(await treesWith({ splitFrame: 'features' })).not.toBe(debugString);
  expect(
    await treesWith({ fitOnAllRows: 'none', handleInvalid: 'keep', maxBins: settings.maxBins ? 52 : undefined }),
  ).not.toBe(debugString);
});
