import { download } from '../download';
import { fitText } from './text';

const svgNamespace = 'http://www.w3.org/2000/svg';
const padding = 14;
const headHeight = 44;

/** A saved picture has no style sheet, so these travel as attributes. */
const carriedStyles = [
  ...['fill', 'fill-opacity', 'opacity', 'paint-order', 'display', 'visibility', 'stop-color'],
  ...['stroke', 'stroke-width', 'stroke-opacity', 'stroke-dasharray', 'stroke-linecap', 'stroke-linejoin'],
  ...['font-family', 'font-size', 'font-weight', 'font-style', 'text-anchor', 'dominant-baseline'],
];

function create(tag: string, attributes: Record<string, string | number>, text?: string): SVGElement {
  const element = document.createElementNS(svgNamespace, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  if (text) element.textContent = text;
  return element;
}

function styledCopy(original: Element, inherited?: CSSStyleDeclaration): Element {
  const copy = original.cloneNode(false) as Element;
  const style = getComputedStyle(original);
  for (const name of ['class', 'style', 'tabindex', 'role']) copy.removeAttribute(name);
  for (const name of carriedStyles) {
    const value = style.getPropertyValue(name);
    const inherits = name !== 'opacity' && name !== 'display' && value === inherited?.getPropertyValue(name);
    if (inherits) copy.removeAttribute(name);
    else copy.setAttribute(name, value);
  }
  if (original instanceof SVGElement && original.style.transform) copy.setAttribute('transform', style.transform);
  for (const child of original.childNodes)
    copy.append(child instanceof Element ? styledCopy(child, style) : child.cloneNode());
  return copy;
}

/** A card's title, sentence, canvases and SVGs as one self-contained SVG. */
export function pictureOf(figure: HTMLElement): SVGElement {
  const layers = [...figure.querySelectorAll('.card-body canvas, .card-body svg:not(svg svg, button svg, .katex svg)')];
  const boxes = layers.map((layer) => layer.getBoundingClientRect());
  const body = (figure.querySelector('.card-body') as Element).getBoundingClientRect();
  const top = Math.min(body.bottom, ...boxes.map((box) => box.top));
  const width = Math.ceil(body.width + 2 * padding);
  const height = Math.ceil(Math.max(top, ...boxes.map((box) => box.bottom)) - top + headHeight + padding);
  const { backgroundColor, color, fontFamily } = getComputedStyle(figure);
  const picture = create('svg', { width, height, viewBox: `0 0 ${width} ${height}`, 'font-family': fontFamily });
  const line = (selector: string, y: number, size: number, weight: number): SVGElement => {
    const text = fitText(figure.querySelector(selector)?.textContent ?? '', body.width, size, weight);
    return create('text', { x: padding, y, fill: color, 'font-size': size, 'font-weight': weight }, text);
  };
  picture.append(
    create('rect', { width, height, fill: backgroundColor }),
    line('h2', 20, 13, 600),
    line('.card-sentence', 36, 11, 400),
  );
  layers.forEach((layer, index) => {
    const box = boxes[index];
    const place = {
      x: box.left - body.left + padding,
      y: box.top - top + headHeight,
      width: box.width,
      height: box.height,
    };
    const copy = layer instanceof HTMLCanvasElement ? create('image', { href: layer.toDataURL() }) : styledCopy(layer);
    for (const [name, value] of Object.entries(place)) copy.setAttribute(name, String(value));
    picture.append(copy);
  });
  return picture;
}

async function toPng(svg: Blob): Promise<Blob> {
  const image = new Image();
  image.src = URL.createObjectURL(svg);
  await image.decode().finally(() => URL.revokeObjectURL(image.src));
  const canvas = new OffscreenCanvas(image.width * 2, image.height * 2);
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  return canvas.convertToBlob({ type: 'image/png' });
}

export async function savePicture(figure: HTMLElement, title: string, format: 'svg' | 'png'): Promise<void> {
  const svg = new Blob([new XMLSerializer().serializeToString(pictureOf(figure))], { type: 'image/svg+xml' });
  download(
    format === 'svg' ? svg : await toPng(svg),
    `${title.replace(/[^\p{L}\p{N}]+/gu, '-').toLowerCase()}.${format}`,
  );
}
