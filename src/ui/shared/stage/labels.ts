import { textWidth } from '../charts/text';

export interface Label {
  node: number;
  x: number;
  y: number;
  /** Ways to write it, the fullest first. */
  texts: string[];
  /** The width that it may take before a shorter text is preferred. */
  room: number;
  priority: number;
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
    const fitting = label.texts.findIndex((text) => textWidth(text, size, weight) <= label.room);
    for (const text of label.texts.slice(fitting)) {
      const half = textWidth(text, size, weight) / 2 + 4;
      const x = Math.max(left + half - 4, Math.min(right - half + 4, label.x));
      if (placed.some((other) => Math.abs(other.x - x) < other.half + half && Math.abs(other.y - label.y) < size * 1.2))
        continue;
      placed.push({ ...label, x, text, half });
      break;
    }
  }
  return placed;
}
