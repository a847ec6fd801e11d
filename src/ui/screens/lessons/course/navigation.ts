import type { Problem } from '../../../../engine/data/features/types';
import type { Lesson, Rows, Setup } from '../../../../engine/teaching/course/types';
import { openSandbox, sandboxProblem } from '../../../shared/sandbox/actions';
import { useSandboxState } from '../../../shared/sandbox/store';
import { useBoostView } from '../../../shared/state/boostView';
import { endpoint } from '../../../shared/state/bridge';
import { reportFailure } from '../../../shared/state/failures';
import { Newest } from '../../../shared/state/newest';
import { openSample, openSource } from '../../../shared/state/opening';
import { samples } from '../../../shared/state/samples';
import { firstSelection, type Source, select, useApp } from '../../../shared/state/store';
import { train } from '../../../shared/state/training';
import { noteProgress, useAnswers, variantFor } from './answers';
import { findLesson, lessonsEndpoint } from './catalog';
import { choicesOf, hasOwnPoints, isOpen, setupOf, tutorialOf, tutorialTarget } from './setup';
import { furthest, useCatalog, useLessons } from './store';

const files = endpoint('files');

/** The tutorials' files that were opened, so that a case study with two of them can go back to the first. */
const tutorialFiles = new Map<string, Source>();

/** A lesson's table opens as a sample: it is not the student's own work, and no link can name it. */
function sourceOf({ file: name, id }: { file: string; id: string }): Source {
  const content = useCatalog.getState().files.find((file) => file.name === name)?.content ?? '';
  return { origin: { kind: 'sample', id, title: name }, file: new File([content], name), options: {} };
}

async function openRows(rows: Rows): Promise<boolean> {
  const app = useApp.getState();
  const tutorial = tutorialOf(rows);
  if (tutorial && app.source && tutorialTarget(rows, app)) {
    tutorialFiles.set(tutorial.name, app.source);
    return true;
  }
  const reread = !('sandbox' in rows) && Object.keys(app.source?.options ?? {}).length > 0;
  if (!app.opening && isOpen(rows, app) && !reread && !hasOwnPoints(rows, useSandboxState.getState())) return true;
  if ('sandbox' in rows) return openSandbox(rows.sandbox, { scatter: rows.scatter, train: false });
  if ('file' in rows) return openSource(sourceOf(rows), { problem: { target: rows.target } });
  const opened = tutorial && tutorialFiles.get(tutorial.name);
  return opened ? openSource(opened) : openSample(rows.sample, { train: false });
}

async function problemOf(rows: Rows): Promise<Problem> {
  if ('sandbox' in rows) return sandboxProblem(rows.sandbox);
  const app = useApp.getState();
  const ownTarget = tutorialTarget(rows, app);
  const sample = samples.find(({ id }) => 'sample' in rows && id === rows.sample);
  const target = (ownTarget ?? rows.target ?? sample?.target) as string;
  const { features: listed, ignore = [], categorical = [], group } = (ownTarget && tutorialOf(rows)) || rows;
  const features = (listed ?? (app.table?.columns ?? []).map(({ name }) => name)).filter(
    (name) => name !== target && name !== group && !ignore.includes(name),
  );
  const { task } = await files.problemFor(target);
  const codes = categorical.filter((name) => features.includes(name));
  return { target, task, features, categorical: codes, ...(group && { group }) };
}

function choicesText({ problem, recipe, overrides }: { problem?: Problem; recipe: string; overrides: object }): string {
  return JSON.stringify([problem, recipe, Object.entries(overrides).sort()]);
}

/** `wanted` says whether this card is still the one to show. */
async function setUp(setup: Setup, keepModel: boolean | undefined, wanted: () => boolean): Promise<void> {
  const { rows, view } = setup;
  if (!(await openRows(rows)) || !wanted()) return;
  const problem = await problemOf(rows);
  if (!wanted()) return;
  const app = useApp.getState();
  const choices = { problem, ...choicesOf(setup, app.source?.origin.kind === 'file') };
  const { splitOn, ...chosen } = setup.select;
  const selection = { ...firstSelection, ...chosen };
  useApp.setState({ tab: 'tab' in view ? view.tab : 'Boost', selection });
  const finished = !app.preparing && app.run !== undefined && !['training', 'stopped'].includes(app.run.status);
  if (!finished || !(keepModel || choicesText(app) === choicesText(choices))) {
    useApp.setState(choices);
    if (!(await train()) || !wanted()) return;
  }
  const found = splitOn === undefined ? undefined : await lessonsEndpoint.splitOn(splitOn);
  // A new model clears the node and the step, so they are set again.
  if (wanted()) select({ ...selection, ...found });
}

const showing = new Newest();

async function show(lesson: Lesson, index: number, instead?: () => Promise<void>): Promise<void> {
  const card = lesson.cards[index];
  const setup = setupOf(card, useLessons.getState().revealed, variantFor(useAnswers.getState().student, card.vary));
  useBoostView.setState({ playing: false, enlarged: false });
  await showing.run(async (signal) => {
    const wanted = (): boolean => !signal.aborted;
    await (instead?.() ?? setUp(setup, card.keepModel, wanted)).catch((error) => reportFailure('lesson', error));
    if (wanted()) useLessons.setState({ settingUp: false });
  });
}

/** Opens a card of the loaded course, with its data, settings and selection. `instead` is for a link with its own. */
export async function showCard(id: string, index: number, instead?: () => Promise<void>): Promise<void> {
  const lesson = findLesson(id);
  if (!lesson?.cards[index]) return;
  useLessons.setState(({ reached, collecting }) => ({
    ...{ active: { id, card: index }, revealed: false, marker: undefined, settingUp: true },
    reached: collecting ? reached : furthest(reached, { [id]: index }),
  }));
  noteProgress(lesson);
  await show(lesson, index, instead);
}

/** Shows what follows the open card's question. */
export async function reveal(lesson: Lesson, index: number): Promise<void> {
  const changes = lesson.cards[index].reveal !== undefined;
  useLessons.setState({ revealed: true, settingUp: changes });
  if (changes) await show(lesson, index);
}

/** The model stays on screen, to be played with. */
export function leaveLesson(): void {
  showing.cancel();
  tutorialFiles.clear();
  useLessons.setState({ active: undefined, settingUp: false, revealed: false });
}
