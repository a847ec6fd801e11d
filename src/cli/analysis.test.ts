import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Papa from 'papaparse';
import { beforeAll, describe, expect, test } from 'vitest';
import { boostlab, scratchFolder } from '../../test/cli';
import { hasShared, samplePath, sharedPath } from '../../test/shared';
import { readModel } from '../engine/formats/boostlab/file';

const folder = scratchFolder();
const recordsOf = (csv) => Papa.parse(csv, { skipEmptyLines: true }).data;

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function train(name, file, flags) {
  const { status, stderr } = boostlab('train', file, '--out', join(folder, name), ...flags.split(' '));
  expect(status, stderr).toBe(0);
  return join(folder, name);
}

describe('predict', () => {
  // Spark's first tree fits the label itself, so one tree of depth 2 gives back these four values.
  const rows = 'x,kind,y\n1.5,a,-10\n1.5,b,20\n8.5,a,300\n8.5,b,4000\n';
  const oneTree = '--target y --task regression --features x,kind --recipe spark --validation 0 --set rounds=1';
  const model = join(folder, 'tree.json');
  beforeAll(() => {
    train('tree.json', write('rows.csv', rows), oneTree);
  });

  test('matches columns by name and passes the others through as written', () => {
    const file = write('new.csv', 'kind,id,note,x\nb,007,=1+1,9\na,12345678901234567890,"a, ""b""\nc",-2.50\n');
    const { stdout, stderr } = boostlab('predict', model, file);
    expect(stdout).toBe(
      'kind,id,note,x,prediction\nb,007,"\'=1+1",9,4000\na,12345678901234567890,"a, ""b""\nc",-2.50,-10\n',
    );
    expect(stderr).toMatch(/1 cell that a spreadsheet would run/);
    expect(boostlab('predict', model, file, '--id', 'note', '--name', 'loss', '--verbatim').stdout).toMatch(
      /^note,loss\n=1\+1,4000\n/,
    );
  });

  test('counts unseen levels and new blanks, and overwrites no column', () => {
    const { stdout, stderr } = boostlab('predict', model, write('odd.csv', 'x,kind,prediction\n1,z,p\n,a,q\n9,z,r\n'));
    expect(recordsOf(stdout).map((cells) => cells[2])).toEqual(['prediction', 'p', 'q', 'r']);
    expect(recordsOf(stdout)[0][3]).toBe('prediction_2');
    expect(stderr).toMatch(/unseen.*2 rows in "kind"/);
    expect(stderr).toMatch(/no blank in training: 1 row in "x"/);
  });

  test('keeps the place of a row that the pipeline skips', () => {
    const skipping = train('skip.json', join(folder, 'rows.csv'), `${oneTree} --set handleInvalid=skip`);
    const { stdout, stderr } = boostlab('predict', skipping, write('skip.csv', 'x,kind\n1,z\n9,a\n'));
    expect(stdout).toBe('x,kind,prediction\n1,z,\n9,a,300\n');
    expect(stderr).toMatch(/1 row in "kind"/);
  });

  test('names an absent column and prints nothing', () => {
    const result = boostlab('predict', model, write('short.csv', 'x,other\n1,2\n3,4\n'));
    expect(result).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(/lacks 1 column .* "kind"/) });
  });
});

describe('tune', () => {
  const tune = (...flags) => boostlab('tune', samplePath('penguins.csv'), '--target', 'species', ...flags);

  test('prints the best first, and saves that model with its search', () => {
    const out = join(folder, 'tuned.json');
    const { stdout } = tune(
      '--grid',
      'maxDepth=0,3',
      '--grid',
      'rounds=8',
      '--folds',
      '2',
      '--metric',
      'accuracy',
      '--out',
      out,
    );
    const [header, best, worst] = recordsOf(stdout);
    expect(header).toEqual(['maxDepth', 'rounds', 'accuracy', 'spread', 'fold_1', 'fold_2']);
    expect(best[0]).toBe('3');
    // A tree without questions says "Adelie", as 152 of the 344 penguins are.
    expect(Number(worst[2])).toBeCloseTo(152 / 344, 1.7);
    expect(readModel(readFileSync(out, 'utf8'))).toMatchObject({
      roundsInUse: 8,
      training: { settings: { maxDepth: 3 }, tuning: { best: 1 } },
    });

    const [names, first] = recordsOf(boostlab('predict', out, samplePath('penguins.csv')).stdout).map((cells) =>
      cells.slice(7),
    );
    expect(names).toEqual(['prediction', 'probability_Adelie', 'probability_Chinstrap', 'probability_Gentoo']);
    expect(first[0]).toBe('Adelie');
    expect(first.slice(1).reduce((sum, share) => sum + Number(share), 0)).toBeCloseTo(1, 12);
  });

  test('refuses a list that it cannot read', () => {
    expect(tune('--grid', 'maxDepth=2,deep')).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/maxDepth cannot be "deep"/),
    });
  });
});

test.skipIf(!hasShared)('a model of the Avazu training file scores its test file, ids intact', () => {
  const model = train('avazu.json', sharedPath('datasets/avazu-train-9999.csv'), '--target click --set rounds=20');
  const file = sharedPath('datasets/avazu-test-9999.csv');
  const [header, ...records] = recordsOf(
    boostlab('predict', model, file, '--id', 'id', '--name', 'click', '--probability', '1').stdout,
  );
  expect(header).toEqual(['id', 'click']);
  expect(records.map(([id]) => id)).toEqual(
    recordsOf(readFileSync(file, 'utf8'))
      .slice(1)
      .map(([id]) => id),
  );
  expect(records.every(([, share]) => share > 0 && share < 1)).toBe(true);
});
