import '../mounted';
import { createHash } from 'node:crypto';
import { vi } from 'vitest';

// Gives happy-dom's charts room and a canvas that remembers its calls, and reads a page back as lines of text.

const [width, height] = [640, 320];
for (const [name, value] of Object.entries({ clientWidth: width, clientHeight: height }))
  for (const { prototype } of [window.Element, window.HTMLElement])
    Object.defineProperty(prototype, name, { get: () => value, configurable: true });
window.Element.prototype.getBoundingClientRect = () => new window.DOMRect(0, 0, width, height);
window.Element.prototype.setPointerCapture = () => {};
Object.defineProperty(document, 'compatMode', { value: 'CSS1Compat' });
const listenable = { addEventListener() {}, removeEventListener() {} };
const globals = {
  innerWidth: 1366,
  innerHeight: 768,
  HTMLInputElement: window.HTMLInputElement,
  CSSStyleSheet: window.CSSStyleSheet,
  matchMedia: (query) => ({ ...listenable, matches: query.includes('reduced-motion') }),
  getComputedStyle: () => ({ getPropertyValue: (name) => `#${hash(name)}` }),
  OffscreenCanvas: class {
    getContext = window.HTMLCanvasElement.prototype.getContext;
  },
  ImageData: class {
    data: Uint8ClampedArray;
    constructor(columns, rows) {
      this.data = new Uint8ClampedArray(4 * columns * rows);
    }
  },
};
for (const [name, value] of Object.entries(globals)) vi.stubGlobal(name, value);

const canvasCalls = new WeakMap();
window.HTMLCanvasElement.prototype.getContext = function () {
  if (!canvasCalls.has(this)) canvasCalls.set(this, []);
  const calls = canvasCalls.get(this);
  const own = { canvas: this, measureText: (text) => ({ width: 0.55 * text.length * /[\d.]+(?=px)/.exec(own.font) }) };
  const record = (name, values) => {
    if (name === 'clearRect') calls.length = 0;
    calls.push(name, ...values.map((value) => canvasCalls.get(value) ?? value?.data ?? value));
  };
  return new Proxy(own, {
    get: (_, name) => own[name] ?? ((...values) => record(name, values)),
    set(_, name, value) {
      record(name, [value]);
      return Reflect.set(own, name, value);
    },
  });
};

export function hash(content): string {
  return createHash('sha1').update(content).digest('hex').slice(0, 6);
}

/** Holds every fraction in a text to five digits, so that the last bits of a sum do not count. */
export function rounded(text: string): string {
  return text.replace(/-?\d+(\.\d+)?e-\d+|-?\d+\.\d{5,}/g, (found) =>
    String(Math.abs(Number(found)) < 1e-9 ? 0 : Number(Number(found).toPrecision(5))),
  );
}

export const tidy = (text) => text.replace(/\s+/g, ' ').trim();

const inline =
  /^(a|b|i|em|strong|span|small|code|su[bp]|abbr|td|th|dd|label|button|select|input|output|kbd|g|text|tspan|title|path|rect|line|circle)$/;
const spoken = ['aria-label', 'aria-valuetext', 'title'];
const states = ['aria-pressed', 'aria-selected', 'aria-expanded', 'aria-current', 'aria-invalid', 'aria-busy'];
const unstable = /^(id|for|name|value|aria-.*|data-.*)$/;

function fieldText(field) {
  if (field.localName === 'select')
    return [...field.options].map((one, at) => (at === field.selectedIndex ? '*' : '') + one.textContent).join(', ');
  if (['checkbox', 'radio'].includes(field.type)) return field.checked ? 'x' : ' ';
  return field.type === 'range' ? `${field.value} in ${field.min}..${field.max}` : field.value;
}

function read(node, marks): string {
  if (node.nodeType === node.TEXT_NODE) return node.data;
  if (node.nodeType !== node.ELEMENT_NODE || node.localName === 'style') return '';
  if (node.classList.contains('katex')) return node.querySelector('annotation').textContent;
  const tag = node.localName;
  const own = tag === 'figure' || tag === 'dialog' || node.hasAttribute('data-panel') ? [] : marks;
  let notes = node.disabled ? '(disabled)' : '';
  for (const { name, value } of node.attributes) {
    if (spoken.includes(name)) notes += notes.includes(`{${value}}`) ? '' : `{${value}}`;
    else if (states.includes(name) && value !== 'false') notes += `(${name.slice(5)})`;
    else if (!unstable.test(name)) own.push(name, value.replace(/_r_\w+_/g, ''));
  }
  if (tag === 'canvas') own.push(canvasCalls.get(node));
  const isField = ['input', 'select', 'textarea'].includes(tag);
  const inner = isField ? fieldText(node) : [...node.childNodes].map((child) => read(child, own)).join('');
  const text = (isField || tag === 'button' ? `[${inner}]` : inner) + notes;
  if (own !== marks)
    return `\n${text}\n${node.getAttribute('data-panel') ?? tag} drawn as ${hash(rounded(own.join()))}\n`;
  if (tag === 'td' || tag === 'th') return `${text} | `;
  return inline.test(tag) ? ` ${text} ` : `\n${text}\n`;
}

/** The text, accessible names and states under an element, with a hash of each panel's shapes, styles and canvas calls. */
export function linesOf(element): string[] {
  const marks = [];
  const text = `${read(element, marks)}\nthe rest drawn as ${hash(rounded(marks.join()))}`;
  return rounded(text).split('\n').map(tidy).filter(Boolean);
}
