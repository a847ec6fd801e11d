let context: CanvasRenderingContext2D | null | undefined;

/** The width of chart text in pixels, in the page's font. */
export function textWidth(text: string, size = 11, weight = 400): number {
  context ??= document.createElement('canvas').getContext('2d');
  if (!context) return text.length * size;
  context.font = `${weight} ${size}px "Inter Variable", Inter, system-ui, sans-serif`;
  return context.measureText(text).width;
}

/** Shortens text in the middle until it fits, since long names often differ only at their ends. */
export function fitText(text: string, width: number, size = 11, weight = 400): string {
  if (textWidth(text, size, weight) <= width) return text;
  const letters = [...text];
  const shortened = (kept: number): string => {
    const tail = Math.floor(kept / 3);
    return `${letters.slice(0, kept - tail).join('')}…${letters.slice(letters.length - tail).join('')}`;
  };
  let fits = 0;
  for (let tooLong = letters.length; tooLong - fits > 1; ) {
    const middle = (fits + tooLong) >> 1;
    if (textWidth(shortened(middle), size, weight) <= width) fits = middle;
    else tooLong = middle;
  }
  return shortened(fits);
}
