import { keepValid, settingNames } from '../../../engine/settings/resolve';
import type { OpenedModel } from '../../../workers/endpoints/models';
import type { RunSummary } from '../../../workers/summaries';
import { endpoint } from './bridge';
import { reportFailure } from './failures';
import { type Reading, type Replacement, replaceWorkNext } from './replaceWork';
import { type AppState, firstSelection, isOwnWork, newWorkspaceId, nextId, showAlert, useApp } from './store';

const exchange = endpoint('exchange');
const models = endpoint('models');

export function saveModel(): Promise<Blob> {
  return models.saveWithRanges(undefined, { runId: useApp.getState().run?.id });
}

/** Has the worker read a model file aside, on the rows of this table if they suit it. */
export function readModel(file: Blob, tableId: number | undefined, { signal }: Reading): Promise<OpenedModel> {
  return models.read({ id: nextId(), file, tableId, status: 'loaded' }, { signal });
}

/** The column choices, recipe and settings that would train this model again. None for a model without rows. */
export function choicesOf(run: RunSummary): Partial<AppState> {
  if (!run.rows) return {};
  const overrides = Object.fromEntries(settingNames(run.recipe).map((name) => [name, run.settings[name]]));
  return { problem: run.problem, recipe: run.recipe, overrides: keepValid(run.recipe, overrides, run.classes.length) };
}

const importCodes = ['imported', 'importDiffers', 'namesAbsent', 'namesFromData', 'matchedByPosition'];

export function explainMissingRows({ run, mismatch }: OpenedModel): void {
  // What an import assumed comes first, since the user may never look at the model's notices.
  const assumed = run.grownBy ? run.notices.filter(({ code }) => importCodes.includes(code)) : [];
  const level = assumed.some((notice) => notice.level === 'warning') ? 'warning' : 'info';
  const said = assumed.map(({ text }) => `${text} `).join('');
  if (run.rows && run.grownBy)
    showAlert('model', {
      level,
      text: `${said}Row counts, gains and losses are recomputed on these rows. If the model learned from them, its scores flatter it.`,
    });
  if (run.rows) return;
  const why = mismatch ? ` The open table does not fit it: ${mismatch}` : '';
  const text = `${said}The model is open without rows: you can browse its trees and predict. To see residuals too, open its data file.${why}`;
  showAlert('model', { level, text });
}

function replacementFor(opened: OpenedModel, modelName: string): Replacement {
  const now = useApp.getState();
  const { run, keepsTable } = opened;
  const setsAside = isOwnWork(now) && (!keepsTable || now.run !== undefined || now.preparing);
  const { source, table, problem }: Partial<AppState> = keepsTable ? now : {};
  return {
    state: {
      ...{ source, table, problem, run, modelName, selection: firstSelection, ...choicesOf(run) },
      workspace: setsAside ? newWorkspaceId() : now.workspace,
    },
    onAdopted() {
      explainMissingRows(opened);
      const text = `Your earlier work on ${now.source?.origin.title ?? now.modelName} is kept under Stored.`;
      if (setsAside && now.storing) showAlert('workspace', { level: 'info', text });
    },
  };
}

/**
 * Makes a model file the current run. A table that the model is not for is closed, and the user's earlier model keeps
 * its own workspace. `fileOf` gives the file, for formats that have to be converted first.
 */
export function openModel(name: string, fileOf: (reading: Reading) => Promise<Blob>): Promise<boolean> {
  return replaceWorkNext(async (reading) => {
    reading.announce(name);
    try {
      const file = await fileOf(reading);
      return replacementFor(await readModel(file, useApp.getState().table?.id, reading), name);
    } catch (error) {
      if (!reading.signal.aborted) reportFailure('model', error);
      return undefined;
    }
  });
}

/** Whether a dropped file starts as a model does. One that cannot be read is left to the table's reader, which says why. */
export function isModelFile(file: File): Promise<boolean> {
  return exchange.isModel(file).catch(() => false);
}

export function loadModel(file: File): Promise<boolean> {
  return openModel(file.name, async () => file);
}
