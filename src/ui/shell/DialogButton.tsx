import { type ComponentType, type ReactElement, useState } from 'react';
import { reportFailure } from '../shared/state/failures';

type DialogComponent = ComponentType<{ onClose: () => void }>;

/** A button whose dialog loads when it is first pressed. */
export function DialogButton({ label, load }: { label: string; load: () => Promise<DialogComponent> }): ReactElement {
  const [shown, setShown] = useState<{ Dialog: DialogComponent }>();
  const open = (): void =>
    void load().then(
      (Dialog) => setShown({ Dialog }),
      (error) => reportFailure('dialog', error),
    );
  return (
    <>
      <button type="button" aria-haspopup="dialog" onClick={open}>
        {label}
      </button>
      {shown && <shown.Dialog onClose={() => setShown(undefined)} />}
    </>
  );
}
