import { create } from 'zustand';
import { useApp } from './store';

/** Every beat that a round may have, in order. Links hold these names. */
export const beatNames = [
  'errors',
  'drop',
  'question1',
  'question2',
  'question3',
  'question4',
  'average',
  'leaves',
  'correction',
  'landing',
  'merged',
] as const;
export type BeatName = (typeof beatNames)[number];

export const boostLayouts = ['stage', 'charts'] as const;
export type BoostLayout = (typeof boostLayouts)[number];

/** What fills the stage. `main` is the form that suits the data; `sorted` lines up the sticks of any data. */
export const stagePictures = ['main', 'sorted', 'tree', 'sum'] as const;
export type StagePicture = (typeof stagePictures)[number];

/** What the stage shows beyond `Selection`. A selected node opens Why this split. */
export interface StageView {
  layout: BoostLayout;
  beat: BeatName;
  picture: StagePicture;
  /** The node whose rows fill the stage. */
  widened: number;
  magnified: boolean;
  /** A simple model of the same rows is shown in place of the run's own. */
  simple: boolean;
  welcomed: boolean;
  /** The step of Start here that is open. */
  story: number | undefined;
}

const preferences = { layout: 'boostlab-1-layout', welcomed: 'boostlab-1-welcomed' };

// Storage may be blocked, as in a frame. A choice then lasts only for this visit.
function recall(key: string): string | null {
  try {
    return localStorage.getItem(key);
  } catch {
    return null;
  }
}

function remember(key: string, value: string): void {
  try {
    localStorage.setItem(key, value);
  } catch {}
}

export const useStageView = create<StageView>(() => ({
  layout: boostLayouts.find((layout) => layout === recall(preferences.layout)) ?? 'stage',
  beat: 'errors',
  picture: 'main',
  widened: 0,
  magnified: false,
  simple: false,
  welcomed: recall(preferences.welcomed) !== null,
  story: undefined,
}));

/** The user's own choice, which later visits keep. A link or a lesson sets `layout` without it. */
export function chooseLayout(layout: BoostLayout): void {
  useStageView.setState({ layout });
  remember(preferences.layout, layout);
}

export function dismissWelcome(): void {
  useStageView.setState({ welcomed: true });
  remember(preferences.welcomed, 'yes');
}

useApp.subscribe(({ run, table, selection }, last) => {
  if (last.table && table?.id !== last.table.id) useStageView.setState({ beat: 'errors', magnified: false });
  if (run?.id !== last.run?.id) useStageView.setState({ widened: 0, simple: false });
  else if (selection.round !== last.selection.round || selection.output !== last.selection.output) {
    useStageView.setState({ widened: 0 });
  }
});
