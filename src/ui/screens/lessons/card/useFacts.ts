import { useState } from 'react';
import { create } from 'zustand';
import type { Card, Lesson, Setup } from '../../../../engine/teaching/course/types';
import type { CardFacts, FactsRequest } from '../../../../workers/endpoints/lessons';
import { firstSelection, type Selection, useApp } from '../../../shared/state/store';
import { type Query, useQuery } from '../../../shared/state/useQuery';
import { lessonsEndpoint } from '../course/catalog';
import type { Facts } from '../course/facts';
import { rivalOf } from '../course/setup';
import { useLessons } from '../course/store';

export interface Asking {
  lesson: Lesson;
  card: Card;
  setup: Setup;
}

export function factsRequest({ lesson, card, setup }: Asking, live: Selection, marker?: number): FactsRequest {
  const followed = card.follow.flatMap((part) => (live[part] === undefined ? [] : [[part, live[part]]]));
  const { round, output, node, row, splitOn } = {
    ...{ ...firstSelection, ...setup.select },
    ...(Object.fromEntries(followed) as Partial<Selection>),
  };
  const spec = 'picture' in setup.view ? setup.view.picture : undefined;
  return {
    viewpoint: { round, output, node, row, splitOn },
    rival: rivalOf(setup),
    study: lesson.quotesScreens,
    picture: spec && { spec, feature: setup.select.feature, marker: spec.name === 'threshold' ? marker : undefined },
  };
}

/** The card's numbers, from the model on screen. The last ones stay while a reveal loads, so the picture never blinks. */
export function useFacts(asking: Asking, enabled: boolean, working: boolean): Query<CardFacts> {
  const selection = useApp((state) => state.selection);
  const marker = useLessons((state) => state.marker);
  const settingUp = useLessons((state) => state.settingUp);
  const version = useApp(({ run }) => JSON.stringify([run?.roundsInUse, run?.decision]));
  const request = factsRequest(asking, selection, marker);
  const query = useQuery(lessonsEndpoint.facts, request, { enabled: enabled && !working, version, keepPrevious: true });
  const [last, setLast] = useState(query.data);
  if (query.data && query.data !== last) setLast(query.data);
  return { ...query, data: query.data ?? (settingUp || working ? last : undefined) };
}

/** The numbers of the card on screen, once they are final. A worksheet is gathered from them. */
export const useSettledCard = create<{ setup?: Setup; facts?: Facts }>(() => ({}));
