import { neededColumns } from '../engine/data/features/needs';
import type { Feature } from '../engine/data/features/types';
import { typeOf } from '../engine/data/table/columns';
import type { ColumnType, Reading } from '../engine/data/table/types';
import type { Notice } from '../engine/messages';
import { recordOf } from '../engine/model/record';
import type { History, Model } from '../engine/model/types';
import { lossOf } from '../engine/recipes';
import type { Settings } from '../engine/settings/types';
import type { Loss, Training } from '../engine/training/types';
import type { OpenFile, Run } from './session';

export interface TableSummary {
  id: number;
  rowCount: number;
  columns: { name: string; type: ColumnType }[];
  notices: Notice[];
  reading: Reading;
}

export type RunStatus = 'training' | 'stopped' | 'loaded' | NonNullable<Training['ending']>;

/** The part of a run's summary that changes from round to round. */
export interface RunProgress {
  id: number;
  status: RunStatus;
  /** In an average, `roundCount`, `bestRound`, `history` and `start` are those of the first member, which Boost shows. */
  roundCount: number;
  roundsInUse: number;
  /** Once the first member is grown: the share of the others that are. */
  averaged?: number;
  /** The round with the lowest validation loss; undefined without validation rows. */
  bestRound: number | undefined;
  history: History;
  notices: Notice[];
}

export interface RunSummary
  extends RunProgress,
    Pick<
      Model,
      'recipe' | 'task' | 'loss' | 'problem' | 'classes' | 'lossParameters' | 'logTarget' | 'start' | 'decision'
    > {
  settings: Settings;
  features: Feature[];
  /** The columns that a file needs to be scored. */
  needs: string[];
  lossLabel: string;
  /** The other program that grew the trees, for a model without a record. Its nodes' sums are then recomputed. */
  grownBy: string | undefined;
  unit: Loss['unit'];
  /** Row counts; undefined for a model that was opened without its data. */
  rows: { train: number; validation: number; test: number } | undefined;
  threads: number;
  /** For an average: how many models are in it, and whether each row was validated out of fold. */
  members?: { count: number; outOfFold: boolean };
}

type Summarised = Pick<Run, 'id' | 'model' | 'data'>;

export function summariseTable({ id, table }: Pick<OpenFile, 'id' | 'table'>): TableSummary {
  const columns = table.columns.map((column) => ({ name: column.name, type: typeOf(column) }));
  return { id, rowCount: table.rowCount, columns, notices: table.notices, reading: table.reading };
}

function lowestRound(losses: number[]): number | undefined {
  if (losses.length === 0) return undefined;
  return losses.reduce((best, loss, round) => (loss < losses[best] ? round : best), 0);
}

export function progressOf({ id, model, data }: Summarised, status: RunStatus): RunProgress {
  const notices = new Map([...(data?.notices ?? []), ...model.origin.notices].map((notice) => [notice.text, notice]));
  return {
    id,
    status,
    roundCount: model.members?.[0].rounds ?? model.rounds.length,
    roundsInUse: model.roundsInUse,
    bestRound: lowestRound(recordOf(model).history.validation),
    history: recordOf(model).history,
    notices: [...notices.values()],
  };
}

export function summariseRun(run: Summarised, status: RunStatus, threads: number): RunSummary {
  const { recipe, task, loss, problem, lossParameters, logTarget, classes, members, decision, pipeline } = run.model;
  const { start } = members?.[0] ?? run.model;
  const { settings } = recordOf(run.model);
  const { label, unit } = lossOf(run.model);
  const split = run.data?.split;
  return {
    ...progressOf(run, status),
    ...{ recipe, task, loss, lossParameters, logTarget, problem, classes, settings, start, decision, threads, unit },
    ...(members && { members: { count: members.length, outOfFold: members.some(({ fold }) => fold > 0) } }),
    features: pipeline.features,
    needs: neededColumns(pipeline),
    lossLabel: label,
    grownBy: run.model.training ? undefined : run.model.origin.producer,
    rows: split && { train: split.train.length, validation: split.validation.length, test: split.test.length },
  };
}
