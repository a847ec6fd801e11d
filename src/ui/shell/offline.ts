import { siteCourse } from '../screens/lessons/course/site';
import { afterFirstPicture } from '../shared/state/firstPicture';

/** Read as the page loads, before a service worker that another tab installs can claim it. */
const servedByHost = !navigator.serviceWorker?.controller;

/** Starts the service worker, which caches the app for use offline and isolates later visits. */
export async function prepareOffline(): Promise<void> {
  if (!('serviceWorker' in navigator) || siteCourse()) return;
  await afterFirstPicture();
  const { offerThreads, offerUpdates } = await import('./offers');
  offerUpdates();
  if (servedByHost) await offerThreads();
}
