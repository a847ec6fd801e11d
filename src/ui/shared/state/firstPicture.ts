const restMs = 800;

let settled: Promise<void> | undefined;

/**
 * For code that the first picture does not need, so that its download never competes with that picture's. Settles a
 * moment after the first call, or as soon as the user does anything.
 */
export function afterFirstPicture(): Promise<void> {
  settled ??= new Promise((resolve) => {
    setTimeout(resolve, restMs);
    for (const type of ['pointermove', 'pointerdown', 'keydown', 'wheel', 'input'])
      window.addEventListener(type, () => resolve(), { once: true, passive: true, capture: true });
  });
  return settled;
}
