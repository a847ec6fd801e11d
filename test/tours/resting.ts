import { act } from 'react';
import { vi } from 'vitest';
import { WorkerInNode } from '../workerInNode';

// Knows when the page has nothing left to do, without waiting on a clock.

const unanswered = new Map();
let activity = 0;

/** The calls that the page has made, in order. Each gains its `outcome`. */
export const calls = [];

const { postMessage } = WorkerInNode.prototype;
WorkerInNode.prototype.postMessage = function (message, transfer) {
  if (message.path?.[0] === 'call') {
    const { endpoint, name } = message.argumentList[0].value;
    calls.push({ name: `${endpoint}.${name}` });
    unanswered.set(message.id, calls.at(-1));
    activity++;
  }
  postMessage.call(this, message, transfer);
};
WorkerInNode.prototype.dispatchEvent = function (event) {
  const call = unanswered.get(event.data?.id);
  if (call) call.outcome = event.data.value;
  if (unanswered.delete(event.data?.id)) activity++;
  return EventTarget.prototype.dispatchEvent.call(this, event);
};

/** The views' timers. They fire when all else is done, in the order of their delays. */
const timers = new Set<{ run: () => void; delay: number }>();
const { setTimeout: setReal, clearTimeout: clearReal } = globalThis;
vi.stubGlobal('setTimeout', (run, delay, ...rest) => {
  if (!/src.ui.(screens|shared)/.test(new Error().stack.split('\n')[2])) return setReal(run, delay, ...rest);
  const timer = { run, delay: delay ?? 0 };
  timers.add(timer);
  return timer;
});
vi.stubGlobal('clearTimeout', (timer) => timers.delete(timer) || clearReal(timer));

async function drain(action, isBusy) {
  globalThis.IS_REACT_ACT_ENVIRONMENT = true;
  await act(async () => {
    action?.();
    do {
      await vi.dynamicImportSettled();
    } while (unanswered.size > 0 || isBusy());
  });
  // Work that starts as React commits may end outside `act`, and the next pass takes it up.
  globalThis.IS_REACT_ACT_ENVIRONMENT = false;
}

/** Does something, and then all that follows from it: loading, calls, rendering and timers. */
export async function perform(action, isBusy = () => false) {
  await drain(action, isBusy);
  for (let quiet = 0, passes = 0; quiet < 2; passes++) {
    if (passes > 500) throw new Error('The page never comes to rest.');
    const before = activity;
    const [timer] = quiet > 0 ? [...timers].sort((one, other) => one.delay - other.delay) : [];
    timers.delete(timer);
    await drain(timer?.run, isBusy);
    quiet = timer || activity !== before ? 0 : quiet + 1;
  }
}

new window.MutationObserver(() => activity++).observe(document.body, { childList: true, subtree: true });
