import type { Lesson } from '../../../../engine/teaching/course/types';
import { select } from '../../../shared/state/store';
import { changeSettings } from '../../../shared/state/training';
import { useSettledCard } from '../card/useFacts';
import type { Facts } from '../course/facts';
import { reveal, showCard } from '../course/navigation';
import { moveMarker, useLessons } from '../course/store';

/** One card as it is asked, and its numbers once it is answered. `solved` is absent where that takes a student. */
export interface Sheet {
  facts: Facts | undefined;
  picture: HTMLElement | undefined;
  solved?: Facts;
}

const pageWidth = 620;
const pictureHeight = 340;

/** Waits for the card's numbers, and for its picture to stand still. */
async function drawn(signal: AbortSignal): Promise<Facts | undefined> {
  for (let [calm, waited] = [0, 0]; calm < 4; ) {
    await new Promise((resolve) => setTimeout(resolve, 40));
    signal.throwIfAborted();
    const isMoving = document.querySelector(
      'main :is([aria-busy="true"], .stage-card:not([data-beat]), .stage-room:empty, .plot:empty)',
    );
    const { setup } = useSettledCard.getState();
    if (setup) waited++;
    // A chart that stays empty must not hold up the sheet for ever.
    calm = setup && (!isMoving || waited > 250) ? calm + 1 : 0;
  }
  return useSettledCard.getState().facts;
}

function copyPicture(): HTMLElement | undefined {
  const lit = document.querySelector<HTMLElement>('main [data-lit]');
  if (!lit) return undefined;
  const { offsetWidth: width, offsetHeight: height } = lit;
  const copy = lit.cloneNode(true) as HTMLElement;
  const canvases = lit.querySelectorAll('canvas');
  for (const [index, canvas] of copy.querySelectorAll('canvas').entries()) {
    if (canvas.width > 0 && canvas.height > 0) canvas.getContext('2d')?.drawImage(canvases[index], 0, 0);
  }
  copy.removeAttribute('data-lit');
  copy.style.cssText += `width: ${width}px; height: ${height}px; min-height: 0; max-height: none`;
  const frame = document.createElement('div');
  const textSize = getComputedStyle(lit).getPropertyValue('--text-size');
  frame.className = textSize ? 'large' : '';
  frame.style.setProperty('--text-size', textSize);
  frame.style.setProperty('zoom', `${Math.min(1, pageWidth / width, pictureHeight / height)}`);
  frame.append(copy);
  return frame;
}

/** Runs through a lesson on the real screen, so that the sheet has the very pictures and numbers, and then goes back. */
export async function collectSheets(lesson: Lesson, signal: AbortSignal): Promise<Sheet[]> {
  const from = useLessons.getState().active?.card ?? 0;
  useLessons.setState({ collecting: true });
  try {
    const sheets: Sheet[] = [];
    for (const [index, { question, solution = {} }] of lesson.cards.entries()) {
      await showCard(lesson.id, index);
      const sheet: Sheet = { facts: await drawn(signal), picture: copyPicture() };
      sheets.push(sheet);
      const { settings, round, marker, press } = solution;
      if (!question || press || (question.kind === 'challenge' && !lesson.cards[index].solution)) continue;
      if (settings) await changeSettings(settings);
      if (round !== undefined) select({ round });
      if (marker !== undefined) moveMarker(marker);
      await reveal(lesson, index);
      sheet.solved = await drawn(signal);
    }
    return sheets;
  } finally {
    if (useLessons.getState().active?.id === lesson.id) void showCard(lesson.id, from);
    useLessons.setState({ collecting: false });
  }
}
