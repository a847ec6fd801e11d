import { siteCourse } from '../screens/lessons/course/site';
import { afterFirstPicture } from '../shared/state/firstPicture';
import { showAlert } from '../shared/state/store';
import { save } from './storage/saving';

/** Runs `proceed` only once the work is stored, so that an update discards nothing. */
async function onceStored(proceed: () => void): Promise<void> {
  if (await save()) proceed();
  else
    showAlert('update', {
      level: 'warning',
      text: 'Your work could not be stored, so the update waits. Save the model from Predict, then close and reopen this page.',
    });
}

function offer(text: string, label: string, proceed: () => void): void {
  showAlert('update', { level: 'info', text, action: { label, run: () => void onceStored(proceed) } });
}

/** Caches the app for use offline. An update is offered, never forced. */
export async function prepareOffline(): Promise<void> {
  if (!('serviceWorker' in navigator) || siteCourse()) return;
  await afterFirstPicture();
  const { registerSW } = await import('virtual:pwa-register');
  const reload = (): void => location.reload();
  const offerReload = (): void =>
    offer('Boostlab was updated in another tab. Reload this one too; your work will be back.', 'Reload', reload);
  const activate = registerSW({
    immediate: true,
    // Left out, the library would reload every tab without asking.
    onNeedReload: () => {},
    onNeedRefresh() {
      navigator.serviceWorker.oncontrollerchange = offerReload;
      offer('A new version of Boostlab is ready. Your work will be back after the update.', 'Update now', () => {
        navigator.serviceWorker.oncontrollerchange = reload;
        void activate();
      });
    },
  });
}
