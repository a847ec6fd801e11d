import { rgb } from 'd3-color';

/** Squares blended straight into a canvas's pixels. For 10,000 dots this takes a fraction of the time of `fillRect`. */
export class Stamps {
  private readonly context: CanvasRenderingContext2D;
  private readonly image: ImageData;
  private readonly scale: number;
  private ink = rgb(0, 0, 0);

  constructor(context: CanvasRenderingContext2D) {
    this.context = context;
    this.image = context.createImageData(context.canvas.width, context.canvas.height);
    this.scale = context.getTransform().a;
  }

  setInk(color: string, opacity: number): void {
    this.ink = rgb(color).copy({ opacity });
  }

  /** In CSS pixels. A pixel on the square's edge gets ink by the share of it that is covered. */
  square(x: number, y: number, radius: number): void {
    const { scale, ink } = this;
    const { data, width, height } = this.image;
    const left = (x - radius) * scale;
    const right = (x + radius) * scale;
    const top = (y - radius) * scale;
    const bottom = (y + radius) * scale;
    for (let row = Math.max(0, Math.floor(top)); row < bottom && row < height; row++) {
      const down = ink.opacity * (Math.min(row + 1, bottom) - Math.max(row, top));
      for (let column = Math.max(0, Math.floor(left)); column < right && column < width; column++) {
        const cover = down * (Math.min(column + 1, right) - Math.max(column, left));
        const at = 4 * (row * width + column);
        const opacity = cover + (data[at + 3] / 255) * (1 - cover);
        const share = cover / opacity;
        data[at] += (ink.r - data[at]) * share;
        data[at + 1] += (ink.g - data[at + 1]) * share;
        data[at + 2] += (ink.b - data[at + 2]) * share;
        data[at + 3] = 255 * opacity;
      }
    }
  }

  show(): void {
    this.context.putImageData(this.image, 0, 0);
  }
}
