import type { Check } from '../../../engine/evaluation/checklist/types';
import type { Ranking } from '../../../engine/evaluation/deciding/types';
import type { Evaluation } from '../../../engine/evaluation/types';
import type { Tuning } from '../../../engine/settings/tuning';
import type { Misfit } from '../../../workers/endpoints/deciding';
import type { Beeswarm } from '../../../workers/endpoints/explain';
import type * as Report from '../../../workers/endpoints/report';
import type { Curves } from '../../../workers/endpoints/whatIf';
import type { RunSummary, TableSummary } from '../../../workers/summaries';
import { conclusionFor, decidingWorker, enteredFor, stakesOf, useDeciding } from '../../screens/evaluate/decidingStore';
import { subjectOf as stakesSubject } from '../../screens/evaluate/decidingWording';
import { type Importances, ranking } from '../../screens/explain/measures';
import { explainWorker, subjectOf, useExplain, whatIfWorker } from '../../screens/explain/store';
import type { ReportOptions } from '../../shared/run/report';
import { type CallOptions, endpoint, failureOf } from '../../shared/state/bridge';
import { fetchChecklist, fetchEvaluation } from '../../shared/state/evaluation';
import { testFile } from '../../shared/state/secondFile';
import { useApp } from '../../shared/state/store';
import { fetchTuning } from '../../shared/state/tuning';

const reportWorker = endpoint('report');

/** All that a report shows. What needs rows is absent for a model without any. */
export interface ReportContent {
  run: RunSummary;
  withRows: boolean;
  data?: { table: TableSummary; title: string; facts: Report.DataFacts };
  evaluation: Evaluation | undefined;
  checklist: Check[];
  conclusion: string;
  ranking?: Ranking;
  misfit?: Misfit;
  importances: Importances;
  beeswarm?: Beeswarm;
  curves: Curves[];
  tuning: Tuning | undefined;
}

const listedRows = 50;
const curveCount = 3;

function withoutRows(evaluation: Evaluation | undefined): Evaluation | undefined {
  return evaluation && { ...evaluation, parts: evaluation.parts.map((part) => ({ ...part, worst: [] })) };
}

function withoutCells(check: Check): Check {
  const notices = check.notices.map((notice) =>
    notice.code === 'wildTarget'
      ? { ...notice, text: `A value of "${notice.column}" lies far from all others.` }
      : notice,
  );
  return { ...check, notices };
}

/** A measure that the rows are too few for is left out. */
function unlessRefused(error: unknown): undefined {
  if (failureOf(error).kind !== 'refusal') throw error;
  return undefined;
}

/** A segment of a few rows would give their values away. */
const FEWEST_UNLISTED = 5;

async function decisionFigures(
  evaluation: Evaluation,
  call: CallOptions,
  withRows: boolean,
): Promise<Pick<ReportContent, 'ranking' | 'misfit'>> {
  const chosen = useDeciding.getState();
  const shown = { testFile: testFile.get(), focusClass: evaluation.positiveClass };
  const stakes = stakesOf(enteredFor(chosen, stakesSubject(evaluation)));
  const ranking = await decidingWorker.ranking({ ...shown, stakes }, call).catch(unlessRefused);
  const misfit = await decidingWorker.misfit({ ...shown, column: chosen.column }, call);
  const segments = misfit.segments.filter(({ rows }) => withRows || rows >= FEWEST_UNLISTED);
  return { ranking, misfit: segments.length > 0 ? { ...misfit, segments } : undefined };
}

export async function gatherContent(run: RunSummary, options: ReportOptions): Promise<ReportContent> {
  const { withRows, signal, onProgress } = options;
  const { table, source } = useApp.getState();
  const subject = subjectOf(run, useExplain.getState().shownClass);
  const steps = 5 + curveCount;
  let done = 0;
  const nextStep = (): CallOptions => {
    const step = done++;
    onProgress(step / steps);
    return { signal, runId: run.id, onProgress: (share) => onProgress((step + share) / steps) };
  };

  const trees = await explainWorker.treeImportance(subject, nextStep());
  const evaluation = await fetchEvaluation(signal);
  const checklist = await fetchChecklist(signal);
  const content: ReportContent = {
    run,
    withRows,
    conclusion: conclusionFor(useDeciding.getState(), run.problem.target).trim(),
    ...(evaluation && (await decisionFigures(evaluation, { signal, runId: run.id }, withRows))),
    evaluation: withRows ? evaluation : withoutRows(evaluation),
    checklist: withRows ? checklist : checklist.map(withoutCells),
    importances: { trees, permutation: undefined, shap: undefined },
    curves: [],
    tuning: await fetchTuning(),
  };
  if (!run.rows || !table) return content;

  const facts = await reportWorker.dataFacts({ rows: withRows ? listedRows : 0 }, nextStep());
  content.data = { table, facts, title: source?.origin.title ?? table.reading.fileName };
  content.beeswarm = await explainWorker.beeswarm(subject, nextStep());
  content.importances.permutation = await explainWorker.permutation(subject, nextStep()).catch(unlessRefused);
  content.importances.shap = await explainWorker.shapImportance(subject, nextStep());
  const used = ranking(trees.gain).filter((feature) => trees.splits[feature] > 0);
  const oneForEachInput = used.filter(
    (feature, rank) => used.findIndex((other) => run.features[other].input === run.features[feature].input) === rank,
  );
  for (const feature of oneForEachInput.slice(0, curveCount)) {
    const curves = await whatIfWorker.curves({ ...subject, feature, row: undefined, edits: [] }, nextStep());
    if (curves.grid.length > 0) content.curves.push(withRows ? curves : { ...curves, individual: [] });
  }
  return content;
}
