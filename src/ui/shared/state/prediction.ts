import { create } from 'zustand';
import type { Layout } from '../../../engine/scoring/output';
import type * as Predict from '../../../workers/endpoints/predict';
import type { SecondFile } from '../../../workers/secondFile';
import { download } from '../controls/download';
import { endpoint } from './bridge';
import { reportFailure } from './failures';
import { keepWithWork } from './keep';
import { createSecondFileSlot } from './secondFile';
import { clearAlerts, useApp } from './store';
import { saveModel } from './training';
import { type Query, useQuery } from './useQuery';

const worker = endpoint('predict');

export type RowSource = 'file' | 'blank' | 'all';

const secondFile = createSecondFileSlot('fileToPredict');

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
keepWithWork('predict', usePredict, ['source', 'layout']);

/** Chooses what to predict: a second file, or rows of the open one. */
export function setRows(rows: File | RowSource): void {
  if (typeof rows !== 'string') secondFile.set(rows);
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
  const file = secondFile.useFile();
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

let active: AbortController | undefined;

export function cancelDownload(): void {
  active?.abort();
  usePredict.setState({ writing: undefined });
}

export async function downloadPredictions(): Promise<void> {
  cancelDownload();
  clearAlerts('predictions');
  const controller = new AbortController();
  active = controller;
  const state = usePredict.getState();
  const options = { runId: useApp.getState().run?.id, signal: controller.signal };
  usePredict.setState({ writing: 0 });
  try {
    const sources = sourcesOf(state, secondFile.get(), await worker.openRows(undefined, options));
    const onProgress = (writing: number): void => usePredict.setState({ writing });
    const { content, fileName } = await worker.csv(requestOf(sources, state.layout), { ...options, onProgress });
    if (controller.signal.aborted) return;
    download(content, fileName);
    countDownload('predictions');
  } catch (error) {
    reportFailure('predictions', error);
  } finally {
    if (active === controller) cancelDownload();
  }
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
