import { useLayoutEffect, useRef, useState } from 'react';
import type { Beat, Form, Staged } from './beats';

/** A beat of a round. Places with the same `series` and `frame.round` lie on one timeline. */
export interface Place extends Staged {
  /** Names the model, the class and the form. */
  series: string;
  form: Form;
  beats: Beat[];
  index: number;
}

/** A position among a round's beats, which is fractional during a move. Canvases follow it without React. */
export class Position {
  value: number;
  private readonly listeners = new Set<() => void>();

  constructor(value: number) {
    this.value = value;
  }

  moveTo(value: number): void {
    this.value = value;
    for (const listener of this.listeners) listener();
  }

  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

/** The two poses that a position lies between, and the eased share of the way from the first to the second. */
export function between<Pose>(poses: Pose[], position: number): [Pose, Pose, number] {
  const held = Math.max(0, Math.min(poses.length - 1, position));
  const first = Math.floor(held);
  const share = held - first;
  return [poses[first], poses[Math.ceil(held)], share * share * (3 - 2 * share)];
}

export function mix(from: number, to: number, share: number): number {
  return from + (to - from) * share;
}

export interface Move {
  /** Whose round is drawn during the move. */
  place: Place;
  from: number;
  to: number;
}

/** A round's last beat is the next round's first, so stepping across that border is a move like any other. */
export function moveBetween(shown: Place, position: number, wanted: Place): Move {
  const ahead = shown.series === wanted.series ? wanted.frame.round - shown.frame.round : Number.NaN;
  const jump = { place: wanted, from: wanted.index, to: wanted.index };
  if (ahead === 0)
    return shown.frame.node === wanted.frame.node && shown.beats.length === wanted.beats.length
      ? { ...jump, from: position }
      : jump;
  const [lastShown, lastWanted] = [shown.beats.length - 1, wanted.beats.length - 1];
  if (ahead === 1 && position > lastShown - 2 && shown.frame.round > 0) {
    if (wanted.index === 0) return { place: { ...shown, index: lastShown }, from: position, to: lastShown };
    if (wanted.index === 1) return { ...jump, from: 0 };
  }
  if (ahead === -1 && position < 1 && wanted.index === lastWanted - 1 && wanted.frame.round > 0)
    return { ...jump, from: lastWanted };
  return jump;
}

export interface Playhead {
  place: Place;
  position: Position;
  /** False during a move. Labels wait for its end. */
  resting: boolean;
}

/** Follows `wanted`, which must keep its identity while it holds. A beat takes `beatMs`; with 0, each is a still. */
export function usePlayhead(wanted: Place, beatMs: number): Playhead {
  const [playhead, setPlayhead] = useState<Playhead>(() => ({
    place: wanted,
    position: new Position(wanted.index),
    resting: true,
  }));
  const latest = useRef({ playhead, beatMs });
  latest.current = { playhead, beatMs };
  useLayoutEffect(() => {
    const { playhead: last, beatMs: pace } = latest.current;
    const { place, from, to } = moveBetween(last.place, last.position.value, wanted);
    const rest = (): void => setPlayhead({ place: wanted, position: new Position(wanted.index), resting: true });
    if (pace === 0 || from === to) return rest();
    const position = new Position(from);
    setPlayhead({ place, position, resting: false });
    const duration = pace * Math.sqrt(Math.abs(to - from));
    const began = performance.now();
    let request = requestAnimationFrame(function advance() {
      const share = Math.min(1, (performance.now() - began) / duration);
      position.moveTo(mix(from, to, share));
      if (share < 1) request = requestAnimationFrame(advance);
      else rest();
    });
    return () => cancelAnimationFrame(request);
  }, [wanted]);
  return playhead;
}
