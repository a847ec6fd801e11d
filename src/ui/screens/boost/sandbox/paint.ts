import { type RGBColor, rgb } from 'd3-color';
import { themeColor } from '../../../shared/charts/theme';

export function themeRgb(name: string): RGBColor {
  return rgb(themeColor(name));
}

/** Fills a box with a square grid of cells, the first at the bottom left. `shade` gives a colour and its opacity. */
export function paintCells(
  context: CanvasRenderingContext2D,
  count: number,
  box: { left: number; top: number; width: number; height: number },
  shade: (cell: number) => [RGBColor, number],
): void {
  const cells = Math.round(Math.sqrt(count));
  const image = new ImageData(cells, cells);
  for (let cell = 0; cell < count; cell++) {
    const [{ r, g, b }, opacity] = shade(cell);
    const pixel = (cells - 1 - Math.floor(cell / cells)) * cells + (cell % cells);
    image.data.set([r, g, b, 255 * opacity], 4 * pixel);
  }
  const small = new OffscreenCanvas(cells, cells);
  small.getContext('2d')?.putImageData(image, 0, 0);
  context.imageSmoothingEnabled = false;
  context.drawImage(small, box.left, box.top, box.width, box.height);
}
