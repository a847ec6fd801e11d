import { type Command, Option } from 'commander';
import type { Recipe, Task } from '../node';
import type { FormulaFlags } from './formulaFlags';
import { addReadFlags, collect, type ReadFlags, wholeNumber } from './readOptions';

export interface TrainFlags extends ReadFlags, FormulaFlags {
  target: string;
  task?: Task;
  recipe: Recipe;
  set?: string[];
  features?: string[];
  drop?: string[];
  categorical?: string[];
  weight?: string;
  exposure?: string;
  logTarget?: boolean;
  monotone?: string[];
  timeColumn?: string;
  group?: string;
  validation?: string;
  threads?: number;
}

/** The flags that say what to learn and how, for every command that trains. */
export function addTrainFlags(command: Command): Command {
  command
    .requiredOption('--target <column>', 'the column to predict')
    .addOption(
      new Option('--task <task>', 'inferred from the target unless given').choices(['regression', 'classification']),
    )
    .addOption(
      new Option('--recipe <recipe>', 'how trees are grown').choices(['standard', 'spark']).default('standard'),
    )
    .option('--set <name=value>', 'a setting; may be repeated', collect)
    .option('--derive <name=formula>', 'a formula column, such as "age=2024 - [year built]"; may be repeated', collect)
    .option('--where <formula>', 'train only on the rows where this is true, such as "year >= 2020"', collect)
    .option('--features <a,b>', 'use exactly these columns, in this order', collect)
    .option('--drop <a,b>', 'leave these columns out', collect)
    .option('--categorical <a,b>', 'treat these number columns as categories', collect)
    .option('--weight <column>', 'the column of row weights')
    .option('--exposure <column>', 'a column that multiplies the prediction, such as the years insured')
    .option('--log-target', "learn the target's logarithm, and predict in its own unit")
    .option(
      '--monotone <column=up|down>',
      'the one way that a column may move the prediction; may be repeated',
      collect,
    )
    .option('--time-column <column>', 'hold out the latest rows by this column')
    .option('--group <column>', 'keep rows with the same value here, such as a customer id, on one side of the split')
    .option('--validation <fraction>', 'the share of rows held out (default 0.2); 0 trains on all rows')
    .option('--threads <n>', 'changes speed, never the model (default: all cores, up to 8)', wholeNumber(1, 64));
  return addReadFlags(command);
}
