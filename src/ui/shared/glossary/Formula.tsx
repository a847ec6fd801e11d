import { type ReactElement, useEffect, useRef } from 'react';
import './term.css';

interface FormulaProps {
  /** TeX. Keep column and category names out of it. */
  tex: string;
  /** The formula in plain text, shown until the typesetter has loaded, or if it cannot. */
  plain?: string;
  /** On a line of its own, with full-size fractions. It wraps at = and + where it is too wide. */
  block?: boolean;
}

/** A typeset formula. The typesetter and its fonts load when the first one is shown. */
export function Formula({ tex, plain = tex, block = false }: FormulaProps): ReactElement {
  const ref = useRef<HTMLSpanElement>(null);
  useEffect(() => {
    const element = ref.current;
    if (!element) return;
    let wanted = true;
    if (!element.firstElementChild) element.textContent = plain;
    import('./typeset').then(
      ({ typeset }) => wanted && typeset(block ? `\\displaystyle ${tex}` : tex, element),
      () => wanted && element.replaceChildren(plain),
    );
    return () => {
      wanted = false;
    };
  }, [tex, plain, block]);
  return <span ref={ref} className={block ? 'formula block' : 'formula'} />;
}
