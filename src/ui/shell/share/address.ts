import { type LessonsState, useLessons } from '../../screens/lessons/course/store';
import { hiddenBy, hidePanels } from '../../shared/panels/hiding';
import { useSandboxState } from '../../shared/sandbox/store';
import { reportFailure } from '../../shared/state/failures';
import { beatNames, useStageView } from '../../shared/state/stageView';
import { isOwnWork, useApp } from '../../shared/state/store';
import { type Link, linkOf, writeLink } from './link';

/** Browsers limit how often the address may change. */
const settleMs = 400;

let pending = false;
let linksOpening = 0;
/** What the page opened with. Until that changes a bare address stays bare, and so makes a good bookmark. */
let firstView: string | undefined;

/** `more` is what only Share adds. */
export function currentLink(hidden = hiddenBy.link, more: Partial<Link> = {}): string {
  const link = linkOf(useApp.getState(), useSandboxState.getState(), useLessons.getState().active, hidden);
  const { layout, beat, picture } = useStageView.getState();
  return writeLink({ ...link, ...more, stage: layout === 'stage' ? { beat, picture } : undefined });
}

/** In a lesson the address names only the card, which sets up the rest. */
function cardHash(lesson: LessonsState['active']): string {
  return `#${writeLink({ lesson, settings: {}, selection: {}, hidden: hiddenBy.link })}`;
}

/** Each card is an entry of the browser's history, so Back goes back one card. */
function recordCard({ active, collecting }: LessonsState, last: LessonsState): void {
  if (active === last.active || collecting) return;
  const fields = new URLSearchParams(location.hash.slice(1));
  const shown = fields.has('lesson') ? `${fields.get('lesson')} ${fields.get('card') ?? 1}` : undefined;
  if (linksOpening > 0 || shown === (active && `${active.id} ${active.card + 1}`)) return;
  history.pushState(null, '', `${location.pathname}${location.search}${active ? cardHash(active) : ''}`);
}

function writeAddress(): void {
  const { active, collecting } = useLessons.getState();
  const app = useApp.getState();
  if ((!app.source && !app.run) || linksOpening > 0 || collecting) return;
  if (!active && location.hash === '' && currentLink() === firstView) return;
  // With the user's own file open the address stays bare, so that coming back to it resumes that work.
  const hash = active ? cardHash(active) : isOwnWork(app) ? '' : `#${currentLink()}`;
  if (hash !== location.hash) history.replaceState(history.state, '', `${location.pathname}${location.search}${hash}`);
}

function scheduleWrite(): void {
  if (useApp.getState().source) firstView ??= currentLink();
  if (pending) return;
  pending = true;
  setTimeout(() => {
    pending = false;
    writeAddress();
  }, settleMs);
}

export async function openAddress(since = useApp.getState()): Promise<void> {
  const text = location.hash.slice(1);
  linksOpening++;
  await import('./openLink')
    .then(({ openLink }) => openLink(text, since))
    .catch((error) => reportFailure('link', error));
  linksOpening--;
  scheduleWrite();
}

/** Keeps the address in step with the screen, and opens a link that is pasted over it. */
export function followAddress(): () => void {
  const opened = (): void => {
    if (location.hash.length > 1) void openAddress();
    else if (useLessons.getState().active)
      void import('../../screens/lessons/course/navigation').then(({ leaveLesson }) => leaveLesson());
  };
  window.addEventListener('hashchange', opened);
  // After a reload the stored work comes back, and the link is not opened again.
  const fields = new URLSearchParams(location.hash.slice(1));
  hidePanels('link', fields.get('hide')?.split('_') ?? []);
  const beat = beatNames.find((name) => name === fields.get('beat'));
  if (fields.has('v')) useStageView.setState(beat ? { layout: 'stage', beat } : { layout: 'charts' });
  const stops = [
    useApp.subscribe(scheduleWrite),
    useLessons.subscribe(recordCard),
    useLessons.subscribe(scheduleWrite),
    useStageView.subscribe(scheduleWrite),
  ];
  return () => {
    window.removeEventListener('hashchange', opened);
    for (const stop of stops) stop();
  };
}
