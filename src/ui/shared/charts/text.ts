let context: CanvasRenderingContext2D | null | undefined;

/** Setting a canvas's font makes the browser settle the page's styles, and each round asks for the same labels again. */
const widths = new Map<string, number>();
const keptWidths = 20_000;

function measure(text: string, size: number, weight: number): number {
  if (context === undefined) {
    context = document.createElement('canvas').getContext('2d');
    document.fonts?.addEventListener('loadingdone', () => widths.clear());
  }
  if (!context) return text.length * size;
  context.font = `${weight} ${size}px "Inter Variable", Inter, system-ui, sans-serif`;
  return context.measureText(text).width;
}

/** The width of chart text in pixels, in the page's font. */
export function textWidth(text: string, size = 11, weight = 400): number {
  const key = `${size} ${weight} ${text}`;
  const known = widths.get(key);
  if (known !== undefined) return known;
  if (widths.size >= keptWidths) widths.clear();
  const width = measure(text, size, weight);
  widths.set(key, width);
  return width;
}

/** The first words that fit, and the last one too if it is a number or a code. Undefined if that wastes much of the room. */
function fitWords(text: string, fits: (shortened: string, share?: number) => boolean): string | undefined {
  const words = text.split(' ');
  const tail = /\d|^.{1,2}$/.test(words[words.length - 1]) ? ` ${words.pop()}` : '';
  for (let kept = words.length - 1; kept > 0; kept--) {
    const shortened = `${words.slice(0, kept).join(' ')}…${tail}`;
    if (fits(shortened)) return fits(shortened, 0.4) ? undefined : shortened;
  }
  return undefined;
}

/** Shortens text until it fits: between words, or else in the middle, since long names often differ only at their ends. */
export function fitText(text: string, width: number, size = 11, weight = 400): string {
  if (textWidth(text, size, weight) <= width) return text;
  const byWords = fitWords(
    text.slice(0, 400),
    (shortened, share = 1) => textWidth(shortened, size, weight) <= share * width,
  );
  if (byWords) return byWords;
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

/** A name cut to a length that leaves room for a sentence around it. */
export function short(name: string, width = 150): string {
  return fitText(name, width, 12);
}
