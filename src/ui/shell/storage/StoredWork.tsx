import { lazy, type ReactElement, Suspense, useState } from 'react';

const StoredDialog = lazy(async () => ({ default: (await import('./StoredDialog')).StoredDialog }));

/** The header button that shows what this browser holds. */
export function StoredWork(): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        Stored
      </button>
      <Suspense>{open && <StoredDialog onClose={() => setOpen(false)} />}</Suspense>
    </>
  );
}
