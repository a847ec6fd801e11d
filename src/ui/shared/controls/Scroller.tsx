import type { ReactElement, ReactNode } from 'react';
import './scroller.css';

/** Room for a table that may be wider or taller than its card, which the keyboard can scroll too. */
export function Scroller({ label, children }: { label: string; children: ReactNode }): ReactElement {
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: a scrolling region must be reachable by keyboard
    <section className="scroller" aria-label={label} tabIndex={0}>
      {children}
    </section>
  );
}
