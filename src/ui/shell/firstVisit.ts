import { siteCourse } from '../screens/lessons/course/site';
import { reportFailure } from '../shared/state/failures';
import { type AppState, useApp } from '../shared/state/store';
import { openAddress } from './share/address';
import { openFirstSample } from './share/firstSample';

/** Whether the address asks for something in particular. */
export function hasLink(): boolean {
  return location.hash.length > 1;
}

/** What the page opens when no stored work comes back. What the user has chosen after the state `since` wins. */
export function firstVisit(since: AppState = useApp.getState()): Promise<void> {
  if (hasLink()) return openAddress(since);
  if (!siteCourse()) return openFirstSample();
  return import('../screens/lessons/course/opening')
    .then(({ startCourse }) => startCourse())
    .catch((error) => reportFailure('lesson', error));
}
