import katex from 'katex';
import 'katex/dist/katex.min.css';

/** Builds DOM nodes rather than markup, since the content security policy forbids style attributes. */
export function typeset(tex: string, element: HTMLElement): void {
  katex.render(tex, element, { throwOnError: false, strict: 'ignore' });
}
