import type { Problem } from '../../../engine/data/features/types';
import { openSandbox, sandboxProblem } from '../../shared/sandbox/actions';
import { useSandboxState } from '../../shared/sandbox/store';
import { useBoostView } from '../../shared/state/boostView';
import { endpoint } from '../../shared/state/bridge';
import { reportFailure } from '../../shared/state/failures';
import { Newest } from '../../shared/state/newest';
import { openSample, openSource } from '../../shared/state/opening';
import { samples } from '../../shared/state/samples';
import { firstSelection, type Source, select, useApp } from '../../shared/state/store';
import { train } from '../../shared/state/training';
import { findLesson } from './catalog';
import { choicesOf, hasOwnPoints, isOpen, rowsOf, tutorialOf, tutorialTarget } from './setup';
import { furthest, useLessons } from './store';
import type { Card, Lesson, Rows, Tutorial } from './types';

export const lessonsEndpoint = endpoint('lessons');
const files = endpoint('files');

/** The tutorials' files that were opened, so that a case study with two of them can go back to the first. */
const tutorialFiles = new Map<Tutorial, Source>();

async function openRows(rows: Rows): Promise<boolean> {
  const app = useApp.getState();
  const tutorial = tutorialOf(rows);
  if (tutorial && app.source && tutorialTarget(rows, app)) {
    tutorialFiles.set(tutorial, app.source);
    return true;
  }
  const reread = 'sample' in rows && Object.keys(app.source?.options ?? {}).length > 0;
  if (!app.opening && isOpen(rows, app) && !reread && !hasOwnPoints(rows, useSandboxState.getState())) return true;
  if ('sandbox' in rows) return openSandbox(rows.sandbox, { scatter: rows.scatter, train: false });
  const opened = tutorial && tutorialFiles.get(tutorial);
  return opened ? openSource(opened) : openSample(rows.sample, { train: false });
}

async function problemOf(rows: Rows): Promise<Problem> {
  if ('sandbox' in rows) return sandboxProblem(rows.sandbox);
  const app = useApp.getState();
  const ownTarget = tutorialTarget(rows, app);
  const target = ownTarget ?? (samples.find(({ id }) => id === rows.sample)?.target as string);
  const { ignore = [], categorical = [] } = (ownTarget !== undefined && rows.tutorial) || rows;
  const features = (app.table?.columns ?? [])
    .map(({ name }) => name)
    .filter((name) => name !== target && !ignore.includes(name));
  const { task } = await files.problemFor(target);
  return { target, task, features, categorical: categorical.filter((name) => features.includes(name)) };
}

function choicesText({ problem, recipe, overrides }: { problem?: Problem; recipe: string; overrides: object }): string {
  return JSON.stringify([problem, recipe, Object.entries(overrides).sort()]);
}

/** `wanted` says whether this card is still the one to show. */
async function setUp(lesson: Lesson, card: Card, wanted: () => boolean): Promise<void> {
  const rows = rowsOf(lesson, card);
  if (!(await openRows(rows)) || !wanted()) return;
  const problem = await problemOf(rows);
  if (!wanted()) return;
  const app = useApp.getState();
  const choices = { problem, ...choicesOf(lesson, card, app.source?.origin.kind === 'file') };
  const { splitOn, ...chosen } = { ...lesson.select, ...card.select };
  const selection = { ...firstSelection, ...chosen };
  useApp.setState({ tab: card.tab ?? lesson.tab ?? 'Boost', selection });
  const finished = !app.preparing && app.run !== undefined && !['training', 'stopped'].includes(app.run.status);
  if (!finished || !(card.keepModel || choicesText(app) === choicesText(choices))) {
    useApp.setState(choices);
    if (!(await train()) || !wanted()) return;
  }
  const found = splitOn === undefined ? undefined : await lessonsEndpoint.splitOn(splitOn);
  // A new model clears the node and the step, so they are set again.
  if (wanted()) select({ ...selection, ...found });
}

const showing = new Newest();

/** Opens a card and loads its data, settings and selection; `instead` is for a link that brings its own. */
export async function showCard(id: string, index: number, instead?: () => Promise<void>): Promise<void> {
  const lesson = findLesson(id);
  if (!lesson?.cards[index]) return;
  useLessons.setState(({ reached }) => ({
    active: { id, card: index },
    reached: furthest(reached, { [id]: index }),
    settingUp: true,
  }));
  useBoostView.setState({ playing: false, enlarged: false });
  await showing.run(async (signal) => {
    const wanted = (): boolean => !signal.aborted;
    await (instead?.() ?? setUp(lesson, lesson.cards[index], wanted)).catch((error) => reportFailure('lesson', error));
    if (wanted()) useLessons.setState({ settingUp: false });
  });
}

/** The model stays on screen, to be played with. */
export function leaveLesson(): void {
  showing.cancel();
  tutorialFiles.clear();
  useLessons.setState({ active: undefined, settingUp: false });
}
