import './browserInNode';
import { createElement } from 'react';
import { afterEach, expect, vi } from 'vitest';

// Mounts the page's views in happy-dom, to be read and worked by their labels. Charts have no room, and draw nothing.

for (const name of ['Element', 'HTMLElement', 'ResizeObserver', 'IntersectionObserver'])
  vi.stubGlobal(name, window[name]);
for (const name of ['matchMedia', 'getComputedStyle', 'requestAnimationFrame', 'cancelAnimationFrame'])
  vi.stubGlobal(name, window[name].bind(window));
for (const name of ['innerWidth', 'innerHeight']) vi.stubGlobal(name, window[name]);
vi.stubGlobal('crossOriginIsolated', false);
Object.assign(navigator, { userAgent: '' });

// React looks for a window as it loads.
const { flushSync } = await import('react-dom');
const { createRoot } = await import('react-dom/client');

let root: ReturnType<typeof createRoot> | undefined;
afterEach(() => root?.unmount());

export function mount(view, props = {}) {
  root?.unmount();
  const host = document.createElement('div');
  document.body.replaceChildren(host);
  root = createRoot(host);
  flushSync(() => root.render(createElement(view, props)));
}

export const eventually = (check) => vi.waitFor(check, { interval: 5, timeout: 30_000 });

/** What a node says, with a field's value in its place and one space between elements. */
function wordsOf(node) {
  if (node.nodeType === node.TEXT_NODE) return node.data;
  if (node.tagName === 'SELECT') return ` ${node.options[node.selectedIndex]?.textContent} `;
  if (node.tagName === 'INPUT') return node.type === 'text' ? ` ${node.value} ` : ' ';
  return ` ${[...node.childNodes].map(wordsOf).join('')} `;
}

const textOf = (node) => wordsOf(node).replace(/\s+/g, ' ').trim();
const panelOf = (panel) => (panel ? document.querySelector(`[data-panel="${panel}"]`) : document.body);

/** Waits until the page, or one panel, says this. */
export function shows(words, panel = undefined) {
  return eventually(() => expect(textOf(panelOf(panel))).toMatch(words));
}

function control(name, selector, index) {
  const labels = [...document.querySelectorAll('label')].filter((label) => textOf(label) === name);
  const isNamed = (element) =>
    (element.getAttribute('aria-label') ?? (element.tagName === 'BUTTON' && textOf(element))) === name ||
    labels.some((label) => label.contains(element) || (element.id && label.htmlFor === element.id));
  const found = [...document.querySelectorAll(selector)].filter(isNamed)[index];
  if (!found || found.disabled) throw new Error(`No "${name}" can be used in: ${textOf(document.body)}`);
  return found;
}

function fire(element, event) {
  flushSync(() => element.dispatchEvent(event));
}

export async function press(name) {
  const button = await eventually(() => control(name, 'button, input', 0));
  flushSync(() => button.click());
}

export function pressKey(element, key) {
  fire(element, new window.KeyboardEvent('keydown', { key, bubbles: true }));
}

/** `index` tells apart the lists of one name. */
export async function pick(name, option, index = 0) {
  await eventually(() => {
    const select = control(name, 'select', index);
    const at = [...select.options].findIndex(({ textContent }) => textContent === option);
    if (at < 0) throw new Error(`"${name}" has no option "${option}".`);
    select.selectedIndex = at;
    fire(select, new window.Event('change', { bubbles: true }));
  });
}

/** Replaces a field's text, and presses Enter or another key. */
export async function type(name, text, key = 'Enter') {
  const input = await eventually(() => control(name, 'input', 0));
  // React takes a value that is set on the element itself for its own.
  Object.getOwnPropertyDescriptor(window.HTMLInputElement.prototype, 'value').set.call(input, text);
  fire(input, new window.Event('input', { bubbles: true }));
  pressKey(input, key);
}
