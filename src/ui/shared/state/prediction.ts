import { create } from 'zustand';
import type { Layout } from '../../../engine/scoring/output';
import type * as Predict from '../../../workers/endpoints/predict';
import type { SecondFile } from '../../../workers/secondFile';
import { download } from '../download';
import { endpoint, failureOf } from './bridge';
import { reportFailure } from './failures';
import { keepWithWork, takeStored } from './keep';
import { saveModel } from './modelFiles';
import { Newest } from './newest';
import { openingEnded } from './replaceWork';
import { fileToPredict } from './secondFile';
import { clearAlerts, showAlert, useApp } from './store';
import { trainingEnded } from './training';
import { type Query, useQuery } from './useQuery';

const worker = endpoint('predict');

export type RowSource = 'file' | 'blank' | 'all';

interface PredictState {
  /** Undefined takes the first of the sources that are at hand. */
  source: RowSource | undefined;
  layout: Layout;
  /** The share that is written, while a download is being made. */
  writing: number | undefined;
  /** How many files have been saved on this visit. */
  downloads: { predictions: number; model: number };
}

export const usePredict = create<PredictState>(() => ({
  source: undefined,
  layout: { columns: 'all', name: 'prediction' },
  writing: undefined,
  downloads: { predictions: 0, model: 0 },
}));
keepWithWork('predict', usePredict, ['source', 'layout'], takeStored);

/** Chooses what to predict: a second file, or rows of the open one. */
export function setRows(rows: File | RowSource): void {
  if (typeof rows !== 'string') fileToPredict.set(rows);
  usePredict.setState({ source: typeof rows === 'string' ? rows : 'file' });
}

export function setLayout(change: Partial<Layout>): void {
  usePredict.setState(({ layout }) => ({ layout: { ...layout, ...change } }));
}

export interface Sources {
  file: SecondFile | undefined;
  /** Undefined where the open table lacks the model's columns. */
  open: Predict.OpenRows | undefined;
  /** Undefined where there is nothing to predict. */
  chosen: RowSource | undefined;
}

function sourcesOf(state: PredictState, file: SecondFile | undefined, open: Predict.OpenRows | undefined): Sources {
  const atHand = { file, blank: open && open.blank > 0 && open.blank < open.all, all: open };
  const chosen = [state.source, 'file' as const, 'blank' as const, 'all' as const].find(
    (source) => source && atHand[source],
  );
  return { file, open, chosen };
}

function requestOf({ file, chosen = 'all' }: Sources, layout: Layout): Predict.PredictionRequest {
  return { rows: chosen === 'file' ? (file as SecondFile) : chosen, layout };
}

/** The rows at hand, and the first predictions for those chosen. They follow the rounds in use and the threshold. */
export function usePreview(): { sources: Sources | undefined; preview: Query<Predict.Preview> } {
  const state = usePredict();
  const file = fileToPredict.useFile();
  const run = useApp((app) => app.run);
  const open = useQuery(worker.openRows, undefined);
  const sources = open.loading ? undefined : sourcesOf(state, file, open.data);
  const preview = useQuery(
    worker.preview,
    sources ? requestOf(sources, state.layout) : { rows: 'all', layout: state.layout },
    {
      enabled: sources?.chosen !== undefined && run?.status !== 'training',
      version: [run?.roundsInUse, run?.decision],
    },
  );
  return { sources, preview };
}

function countDownload(kind: keyof PredictState['downloads']): void {
  usePredict.setState(({ downloads }) => ({ downloads: { ...downloads, [kind]: downloads[kind] + 1 } }));
}

const downloads = new Newest();

export function cancelDownload(): void {
  downloads.cancel();
  usePredict.setState({ writing: undefined });
}

/** Waits for a model that is being opened or trained. It ends in a file or a message, unless the user cancels it. */
export async function downloadPredictions(): Promise<void> {
  clearAlerts('predictions');
  usePredict.setState({ writing: 0 });
  await downloads.run(async (signal) => {
    try {
      await openingEnded();
      await trainingEnded();
      const [state, file] = [usePredict.getState(), fileToPredict.get()];
      const options = { runId: useApp.getState().run?.id, signal };
      const sources = sourcesOf(state, file, await worker.openRows(undefined, options));
      const onProgress = (writing: number): void => usePredict.setState({ writing });
      const { content, fileName } = await worker.csv(requestOf(sources, state.layout), { ...options, onProgress });
      signal.throwIfAborted();
      download(content, fileName);
      countDownload('predictions');
    } catch (error) {
      signal.throwIfAborted();
      const text = 'The model changed before the predictions were written. Press Download predictions again.';
      if (failureOf(error).kind === 'cancelled') showAlert('predictions', { level: 'warning', text });
      else reportFailure('predictions', error);
    }
    usePredict.setState({ writing: undefined });
  });
}

export async function downloadModel(): Promise<void> {
  const target = useApp.getState().run?.problem.target ?? '';
  try {
    download(await saveModel(), `${target.replace(/[^\p{L}\p{N}_-]+/gu, '-').slice(0, 60)}-model.json`);
    countDownload('model');
  } catch (error) {
    reportFailure('model', error);
  }
}
