// The fixtures are real Spark's work on the app's samples; parity/spark_fixtures.py writes them.
import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { samplePath } from '../../../../test/shared';
import { expectNear, expectSparkTrees, withoutUid } from '../../../../test/sparkTrees';
import { readTable } from '../../data/table/read';
import { textSource } from '../../data/table/source';
import { gainImportance } from '../../explanation/importance';
import { toDebugString } from '../../formats/debugString/debugString';
import { decide, predictScores } from '../../model/predict';
import { lossOf } from '../../recipes';
import { trainModel } from '../train';
import { evaluateEachIteration, leafIndices } from './outputs';

const folder = new URL('fixtures/', import.meta.url);
const tables = new Map();

function tableOf({ file, head, copies }) {
  const key = `${file} ${head} ${copies}`;
  if (!tables.has(key)) {
    const [header, ...lines] = readFileSync(samplePath(file), 'utf8').trimEnd().split('\n');
    const body = `${lines.slice(0, head || undefined).join('\n')}\n`.repeat(copies);
    tables.set(key, readTable(textSource(file, `${header}\n${body}`)));
  }
  return tables.get(key);
}

function expectProbes(model, data, probes) {
  const scores = predictScores(model, data.matrix, { rows: Int32Array.from(probes, ({ row }) => row) });
  const responses = Array.from(scores, (score) => lossOf(model).respond([score]));
  expectNear(
    responses.map((response) => decide(model, response)),
    probes.map(({ prediction }) => prediction),
    1e-12,
  );
  if (model.task === 'binary') {
    expectNear(
      responses.flat(),
      probes.flatMap(({ probability }) => probability),
      1e-12,
    );
    expectNear(
      [...scores].flatMap((score) => [-score, score]),
      probes.flatMap(({ rawPrediction }) => rawPrediction),
      1e-12,
    );
  }
  expect(probes.map(({ row }) => leafIndices(model, data, row))).toEqual(probes.map(({ leaves }) => leaves));
}

test.each(readdirSync(folder).filter((name) => name.endsWith('.json.gz')))(
  'grows what real Spark grew: %s',
  async (name) => {
    const spark = JSON.parse(gunzipSync(readFileSync(new URL(name, folder))).toString());
    const { target, task, features, categorical, weight, settings } = spark.case;
    const problem = { target, task, features, categorical, weight: weight ?? undefined };
    const { model, data } = await trainModel(await tableOf(spark.case), { problem, recipe: 'spark', settings });

    const parts = [data.split.train, data.split.validation, data.split.test].slice(0, spark.parts.length);
    expect(parts.map((rows) => [rows.length, rows.reduce((sum, row) => sum + row, 0)])).toEqual(
      spark.parts.map(({ rows, rowSum }) => [rows, rowSum]),
    );
    const { inputs, stages } = model.pipeline;
    expect(inputs.filter((input) => input.kind === 'category' && !input.numeric).map(({ levels }) => levels)).toEqual(
      spark.levels,
    );
    if (spark.fills.length > 0) expect(stages[0].fills.filter((fill) => fill !== null)).toEqual(spark.fills);

    expectSparkTrees(model, spark.trees);
    expect(withoutUid(toDebugString(model))).toBe(spark.debugString);
    for (const [index, losses] of [model.training.history.train, model.training.history.validation]
      .slice(0, parts.length)
      .entries()) {
      expectNear(losses.slice(1, model.roundsInUse + 1), spark.parts[index].eachIteration, 1e-12);
    }
    for (const [index, rows] of parts.entries()) {
      expectNear(evaluateEachIteration(model, data, rows, model.loss), spark.parts[index].eachIteration, 1e-12);
    }
    expectNear(gainImportance(model, model.roundsInUse), spark.importances, 1e-12);
    expectProbes(
      model,
      data,
      spark.parts.flatMap(({ probes }) => probes),
    );
  },
);
