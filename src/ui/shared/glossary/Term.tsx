import { type ReactElement, type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { glossary, type TermName } from './glossary';
import './term.css';

const edge = 8;

/** Puts the definition under its word, or above where there is no room, and inside the window. */
function place(definition: HTMLElement, word: HTMLElement): void {
  const { left, top, bottom } = word.getBoundingClientRect();
  const { offsetWidth, offsetHeight } = definition;
  const fitsBelow = bottom + offsetHeight + edge < innerHeight;
  definition.style.left = `${Math.max(edge, Math.min(left, innerWidth - offsetWidth - edge))}px`;
  definition.style.top = `${fitsBelow ? bottom + 4 : top - offsetHeight - 4}px`;
}

/** A word that shows its definition in place when pressed. */
export function Definition({
  name,
  text,
  children,
}: {
  name: string;
  text: string;
  children: ReactNode;
}): ReactElement {
  const id = useId();
  const [open, setOpen] = useState(false);
  const word = useRef<HTMLButtonElement>(null);
  const definition = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    const [shown, anchor] = [definition.current, word.current];
    if (!open || !shown || !anchor) return;
    const follow = (): void => place(shown, anchor);
    follow();
    window.addEventListener('scroll', follow, true);
    return () => window.removeEventListener('scroll', follow, true);
  }, [open]);
  return (
    <>
      <button ref={word} type="button" className="term" popoverTarget={id}>
        {children}
      </button>
      <span
        ref={definition}
        id={id}
        popover="auto"
        className="definition"
        role="status"
        onToggle={(event) => {
          event.stopPropagation();
          setOpen(event.newState === 'open');
        }}
      >
        {open && (
          <>
            <strong>{name}:</strong> {text}
          </>
        )}
      </span>
    </>
  );
}

/** A term of the glossary. `children` give another form of it, such as a plural. */
export function Term({ name, children }: { name: TermName; children?: ReactNode }): ReactElement {
  return (
    <Definition name={name} text={glossary[name]}>
      {children ?? name}
    </Definition>
  );
}
