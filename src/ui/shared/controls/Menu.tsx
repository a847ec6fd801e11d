import { type ReactElement, type ReactNode, useEffect, useRef, useState } from 'react';

interface MenuProps {
  label: ReactNode;
  /** The accessible name, where the label is only a sign. */
  name?: string;
  className?: string;
  /** The side of the button that the list lines up with. */
  align?: 'left' | 'right';
  /** Buttons; pressing one closes the list. */
  children: ReactNode;
}

/** A button that opens a short list of further buttons. */
export function Menu({ label, name, className, align = 'right', children }: MenuProps): ReactElement {
  const [open, setOpen] = useState(false);
  const root = useRef<HTMLDivElement>(null);
  const opener = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (!open) return;
    const listening = new AbortController();
    const { signal } = listening;
    const closeToOpener = (): void => {
      setOpen(false);
      opener.current?.focus();
    };
    const closeIfOutside = ({ target }: Event): void => {
      if (!root.current?.contains(target as Node)) setOpen(false);
    };
    const closeIfChosen = ({ target }: Event): void => {
      if ((target as Element).closest('.menu-list button')) closeToOpener();
    };
    document.addEventListener('pointerdown', closeIfOutside, { signal });
    document.addEventListener('focusin', closeIfOutside, { signal });
    document.addEventListener('click', closeIfChosen, { signal });
    document.addEventListener('keydown', ({ key }) => key === 'Escape' && closeToOpener(), { signal });
    return () => listening.abort();
  }, [open]);
  return (
    <div ref={root} className="menu">
      <button
        ref={opener}
        type="button"
        className={className}
        aria-label={name}
        title={name}
        aria-expanded={open}
        onClick={() => setOpen(!open)}
      >
        {label}
      </button>
      {open && <div className={`menu-list ${align}`}>{children}</div>}
    </div>
  );
}
