import { expect, test } from 'vitest';
import { Newest } from './newest';

/** A job that ends when it is told to. */
function job(log, name) {
  const handle = {};
  handle.run = (signal) => {
    log.push(name);
    handle.signal = signal;
    return new Promise((resolve, reject) => Object.assign(handle, { resolve, reject }));
  };
  return handle;
}

test('a newer job aborts the one before it, whose result or failure is dropped', async () => {
  const newest = new Newest();
  const [first, second, third] = ['first', 'second', 'third'].map((name) => job([], name));
  const results = [first, second, third].map(({ run }) => newest.run(run));
  expect([first, second, third].map(({ signal }) => signal.aborted)).toEqual([true, true, false]);
  first.resolve(1);
  second.reject(new Error('late'));
  await results[1];
  expect(newest.busy).toBe(true);
  third.resolve(3);
  expect(await Promise.all(results)).toEqual([undefined, undefined, 3]);
  expect(newest.busy).toBe(false);
});

test("the newest job's failure is thrown, and does not block the next", async () => {
  const newest = new Newest({ oneAtATime: true });
  await expect(newest.run(() => Promise.reject(new Error('broken')))).rejects.toThrow('broken');
  expect(await newest.run(async () => 2)).toBe(2);
});

test('one at a time, a burst runs only its last job, once the running one has ended', async () => {
  const newest = new Newest({ oneAtATime: true });
  const log = [];
  const first = job(log, 'first');
  void newest.run(first.run);
  void newest.run(async () => log.push('second'));
  const last = newest.run(async () => log.push('third'));
  await new Promise((resolve) => setTimeout(resolve));
  expect(log).toEqual(['first']);
  first.resolve();
  await last;
  expect(log).toEqual(['first', 'third']);
});

test('cancel aborts the job, and idle waits for a job that takes over', async () => {
  const newest = new Newest();
  const log = [];
  const [first, second] = [job(log, 'first'), job(log, 'second')];
  void newest.run(first.run);
  const idle = newest.idle().then(() => log.push('idle'));
  const result = newest.run(second.run);
  first.resolve();
  await new Promise((resolve) => setTimeout(resolve));
  expect(log).toEqual(['first', 'second']);
  newest.cancel();
  second.resolve(2);
  await idle;
  expect([second.signal.aborted, await result]).toEqual([true, undefined]);
});
