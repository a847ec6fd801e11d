import { tidy } from './drawing';

// Finds a page's controls by their roles, and works each in the plainest way.

const roles =
  'button, summary, select, input:not([type=file]), [role=button], [role=slider], [tabindex="0"], .plot > svg';

export function nameOf(element): string {
  const label = element.closest('label') ?? (element.id && document.querySelector(`label[for="${element.id}"]`));
  const own = element.localName === 'svg' ? 'chart' : (label || element).textContent;
  return tidy(element.getAttribute('aria-label') ?? (own || element.type || '')).slice(0, 50);
}

const panelOf = (element) => element.closest('[data-panel]')?.getAttribute('data-panel') ?? 'page';

/** Controls that differ only by a number, or by the line of a list that they are on, are of one kind. */
export function controlsOf(root) {
  return [...root.querySelectorAll(roles)]
    .filter((element) => !element.disabled && !element.readOnly && !element.matches('.term, .term *, .scroller, pre'))
    .map((element) => {
      const isListed = element.closest('svg, tbody, ol') && element.localName !== 'select';
      const kind = isListed
        ? element.getAttribute('class')?.split(' ')[0]
        : nameOf(element).replace(/[−+-]?[\d.,]+/g, '');
      const label = `${panelOf(element)}: ${nameOf(element)}`;
      return { element, label, kind: `${panelOf(element)} ${element.localName} ${kind}` };
    });
}

function fire(element, Kind, type, details = {}) {
  element.dispatchEvent(new window[Kind](type, { bubbles: true, cancelable: true, ...details }));
}

export function strike(element, key, shiftKey = false) {
  fire(element, 'KeyboardEvent', 'keydown', { key, shiftKey });
}

function enter(input, value) {
  Object.getOwnPropertyDescriptor(window.HTMLInputElement.prototype, 'value').set.call(input, String(value));
  fire(input, 'Event', 'input');
}

/** The events that work a control, each to be followed by a render. */
export function gesturesFor(element): (() => void)[] {
  if (element.localName === 'select') {
    const choose = () => {
      element.selectedIndex = (element.selectedIndex + 1) % element.options.length;
      fire(element, 'Event', 'change');
    };
    return [choose];
  }
  if (element.type === 'range') {
    const [value, step] = [Number(element.value), Number(element.step) || 1];
    const next = value + step <= Number(element.max || 100) ? value + step : value - step;
    return [() => enter(element, next), () => fire(element, 'PointerEvent', 'pointerup')];
  }
  if (element.localName === 'input' && !['checkbox', 'radio'].includes(element.type))
    return [() => enter(element, Number(element.value) % 1 ? 0.3 : 2), () => strike(element, 'Enter')];
  if (element.matches('button, summary, input')) return [() => element.click()];
  const point = { clientX: 300, clientY: 150, pointerType: 'mouse', isPrimary: true };
  const click = () => {
    for (const type of ['pointermove', 'pointerdown', 'pointerup', 'click']) fire(element, 'PointerEvent', type, point);
  };
  return element.hasAttribute('tabindex') ? [click, () => strike(element, 'ArrowRight')] : [click];
}
