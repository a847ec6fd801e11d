import { expect, it } from 'vitest';
import { plainSettings } from '../../../test/training';
import { readTable } from '../data/table/read';
import { textSource } from '../data/table/source';
import { trainModel } from '../training/train';
import { csvOf, outputOf } from './output';
import { predictTable } from './predictions';
import { readForModel } from './secondFile';

/** Trains a tree that gives back the targets of `training`, and returns the lines that it prints for `second`. */
async function predicted(training, second, target = 'y') {
  const own = await readTable(textSource('train.csv', training));
  const features = own.columns.map(({ name }) => name).filter((name) => name !== target);
  const settings = { ...plainSettings, rounds: 1, learningRate: 1, l2: 0 };
  const { model } = await trainModel(own, {
    problem: { target, task: 'regression', features, categorical: [] },
    recipe: 'standard',
    settings,
  });
  const source = textSource('new.csv', second);
  const table = await readForModel(model, source);
  let text = '';
  for await (const piece of csvOf(
    outputOf(model, { source, table }, await predictTable(model, table), { columns: 'all', name: '' }),
  ))
    text += piece;
  const lines = text.trim().split('\n');
  return { lines, answers: lines.slice(1).map((line) => Math.round(line.split(',').at(-1))), notices: table.notices };
}

it.each([
  ['a decimal comma that could be grouping', 'x;y\n1,5;10\n2,25;10\n900,5;30\n1500,5;30\n', 'x;id\n1,234;a\n', [10]],
  [
    'grouping that could be a decimal comma',
    'x,y\n1.5,10\n2.5,10\n"1,000.5",30\n"2,000.5",30\n',
    'x,id\n"1,234",a\n',
    [30],
  ],
  [
    'days that could be months',
    'x,y\n13/01/2024,10\n20/02/2024,10\n15/11/2024,30\n20/12/2024,30\n',
    'x,id\n01/12/2024,a\n',
    [30],
  ],
  [
    'labels that all look like numbers',
    'x,y\n01,10\n01,10\nA,20\nA,20\nA,20\n1,60\n1,60\n',
    'x,id\n1,a\n01,b\n',
    [60, 10],
  ],
  ['a level that looks like a blank', 'x,y\nNA,10\nNA,10\nEU,30\nEU,30\nEU,30\n', 'x,id\nNA,a\n', [10]],
  [
    'a header spelled otherwise',
    'Zip Code,y\n01,10\n01,10\nA,20\nA,20\nA,20\n1,60\n1,60\n',
    'zip_code,id\n1,a\n01,b\n',
    [60, 10],
  ],
])('reads %s as the training file did', async (_, training, second, answers) => {
  expect((await predicted(training, second)).answers).toEqual(answers);
});

it('takes a headerless file with one column fewer to lack the target', async () => {
  const training = '10,1.5,a\n10,2.5,a\n30,8.5,a\n30,9.5,a\n70,9.5,b\n70,8.5,b\n';
  const { lines, answers, notices } = await predicted(training, '9.5,b\n1.5,a\n8.5,a\n', 'column_1');
  expect(lines[0]).toBe('column_2,column_3,prediction');
  expect(answers).toEqual([70, 10, 30]);
  expect(notices.at(-1).text).toMatch(/"column_1", is taken to be the absent one/);
});

it('gives the features that a sparse LIBSVM file never mentions a 0', async () => {
  const training = '10 1:1\n10 1:2\n30 1:1 3:5\n30 1:2 3:5\n30 1:2 3:6\n';
  expect((await predicted(training, '0 1:1\n0 1:2\n', 'label')).answers).toEqual([10, 10]);
});
