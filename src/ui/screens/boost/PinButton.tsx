import type { ReactElement } from 'react';
import { maxPins, pinRun, usePins } from '../../shared/state/pins';
import { useApp } from '../../shared/state/store';

export function PinButton(): ReactElement | null {
  const id = useApp(({ run }) => run?.id);
  const busy = useApp(({ run, preparing }) => preparing || run?.status === 'training');
  const pins = usePins((state) => state.pins);
  if (id === undefined) return null;
  const pin = pins.find((other) => other.id === id);
  const full = pins.length >= maxPins;
  const help = pin
    ? `Pinned as ${pin.letter}. Change a setting, and its curves stay in the Loss chart.`
    : full && `${maxPins} runs are pinned. Remove one under “Compare runs” to pin another.`;
  return (
    <>
      <button type="button" disabled={busy || (full && !pin)} onClick={() => pinRun()}>
        Pin this run to compare
      </button>
      <p className="setting-help" aria-live="polite">
        {help}
      </p>
    </>
  );
}
