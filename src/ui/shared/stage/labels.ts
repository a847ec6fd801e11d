import { textWidth } from '../charts/text';

export interface Label {
  node: number;
  x: number;
  y: number;
  /** Ways to write it, the fullest first. One may have several lines. */
  texts: string[];
  /** The width that it may take before a shorter text is preferred. */
  room: number;
  /** Takes its fullest text wherever that covers no other label. */
  mayOverflow?: boolean;
  priority: number;
}

export function widthOf(text: string, size: number, weight: number): number {
  return Math.max(...text.split('\n').map((line) => textWidth(line, size, weight)));
}

/** As many labels as fit without overlapping, the most important first, each kept between the limits. */
export function placeLabels(
  labels: Label[],
  [left, right]: [number, number],
  size: number,
  weight = 400,
): (Label & { text: string })[] {
  const placed: (Label & { text: string; half: number })[] = [];
  for (const label of labels.toSorted((a, b) => b.priority - a.priority).slice(0, 40)) {
    const fitting = label.texts.findIndex((text) => widthOf(text, size, weight) <= label.room);
    for (const text of label.texts.slice(label.mayOverflow ? 0 : fitting)) {
      const half = widthOf(text, size, weight) / 2 + 4;
      const x = Math.max(left + half - 4, Math.min(right - half + 4, label.x));
      if (
        placed.some(
          (other) =>
            Math.abs(other.x - x) < other.half + half &&
            Math.abs(other.y - label.y) < size * 1.2 * Math.max(text.split('\n').length, other.text.split('\n').length),
        )
      )
        continue;
      placed.push({ ...label, x, text, half });
      break;
    }
  }
  return placed;
}
