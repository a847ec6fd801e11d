import { registerSW } from 'virtual:pwa-register';
import { type AppState, showAlert, useApp } from '../shared/state/store';
import { save } from './storage/saving';

const reload = (): void => location.reload();

/** Offers something that reloads the page. It goes ahead only once the work is stored, so that nothing is discarded. */
function offer(topic: 'update' | 'reload', text: string, label: string, proceed: () => void): void {
  const onceStored = async (): Promise<void> => {
    if (await save()) proceed();
    else
      showAlert(topic, {
        level: 'warning',
        text: `Your work could not be stored, so the ${topic} waits. Save the model from Predict, then close and reopen this page.`,
      });
  };
  showAlert(topic, { level: 'info', text, action: { label, run: () => void onceStored() } });
}

/** Registers the service worker. An update is offered, never forced. */
export function offerUpdates(): void {
  const offerReload = (): void =>
    offer(
      'update',
      'Boostlab was updated in another tab. Reload this one too; your work will be back.',
      'Reload',
      reload,
    );
  const activate = registerSW({
    immediate: true,
    // Left out, the library would reload every tab without asking.
    onNeedReload: () => {},
    onNeedRefresh() {
      navigator.serviceWorker.oncontrollerchange = offerReload;
      offer(
        'update',
        'A new version of Boostlab is ready. Your work will be back after the update.',
        'Update now',
        () => {
          navigator.serviceWorker.oncontrollerchange = reload;
          void activate();
        },
      );
    },
  });
}

/** A smaller table trains in about the time that a reload takes. */
const cellsWorthThreads = 1e6;

/**
 * For a page that the host served itself. The next load comes from the service worker and so is isolated, which is worth
 * offering once a large table is open. A frame is isolated only if the page around it is, so it gets no offer.
 */
export async function offerThreads(): Promise<void> {
  if (crossOriginIsolated || window.self !== window.top || !(navigator.hardwareConcurrency > 1)) return;
  await navigator.serviceWorker.ready;
  const check = ({ table, storing }: AppState): void => {
    if (!storing || !table || table.rowCount * table.columns.length < cellsWorthThreads) return;
    stopChecking();
    const text =
      'This table may train faster on several threads, which this site can use after one reload. Your work will be back.';
    offer('reload', text, 'Reload now', reload);
  };
  const stopChecking = useApp.subscribe(check);
  check(useApp.getState());
}
