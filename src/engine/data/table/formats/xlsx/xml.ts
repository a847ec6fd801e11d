/// <reference path="./saxen.d.ts" />
import { Parser } from 'saxen';

export type Attributes = Record<string, string | undefined>;

interface Visitor {
  open(name: string, attributes: () => Attributes): void;
  close?(name: string): void;
  text?(text: string): void;
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

/** Elements are named without their prefix. Throws where the XML is broken. */
export function walk(xml: string, { open, close, text }: Visitor): void {
  if (xml === '') return;
  const parser = new Parser();
  parser.on('openTag', (name, attributes) => open(localName(name), attributes));
  if (close) parser.on('closeTag', (name) => close(localName(name)));
  if (text) parser.on('text', (found) => text(unescaped(found))).on('cdata', text);
  parser.on('error', (error) => {
    throw error;
  });
  parser.parse(xml);
}

const ENTITIES: Attributes = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function unescaped(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(\d{1,7}|x[\da-fA-F]{1,5})|(amp|lt|gt|quot|apos));/g, (_, code, name) =>
    code ? String.fromCodePoint(Number(code[0] === 'x' ? `0${code}` : code)) : (ENTITIES[name] ?? ''),
  );
}

/** The attributes of every element of this name, without their prefixes. With `within`, only of those inside that element. */
export function elements(xml: string, name: string, within?: string): Attributes[] {
  const found: Attributes[] = [];
  let inside = within === undefined;
  walk(xml, {
    open(tag, attributes) {
      inside ||= tag === within;
      if (!inside || tag !== name) return;
      found.push(
        Object.fromEntries(Object.entries(attributes()).map(([key, value = '']) => [localName(key), unescaped(value)])),
      );
    },
    close(tag) {
      inside &&= tag !== within;
    },
  });
  return found;
}

/** Gathers the text of a string or a cell, without the phonetic guides of Japanese text. */
export class RichText {
  private text = '';
  private listening = false;
  private phonetic = false;

  enter(name: string, isOpen: boolean): void {
    if (name === 't' || name === 'v') this.listening = isOpen && !this.phonetic;
    else if (name === 'rPh') this.phonetic = isOpen;
  }

  add(text: string): void {
    if (this.listening) this.text += text;
  }

  take(): string {
    const { text } = this;
    this.text = '';
    return text.includes('_x')
      ? text.replace(/_x([\dA-F]{4})_/g, (_, code) => String.fromCharCode(Number(`0x${code}`)))
      : text;
  }
}
