import { useEffect } from 'react';
import type { FactsRequest } from '../../../workers/endpoints/lessons';
import { dataTitle, unpin, usePins } from '../../shared/state/pins';
import { firstSelection, type Selection, useApp } from '../../shared/state/store';
import { type Query, useQuery } from '../../shared/state/useQuery';
import type { Facts } from './checks';
import { lessonsEndpoint } from './navigation';
import { rivalOf } from './setup';
import type { Card, Lesson } from './types';

export function factsRequest(lesson: Lesson, card: Card, live: Selection): FactsRequest {
  const followed = card.follow?.flatMap((part) => (live[part] === undefined ? [] : [[part, live[part]]])) ?? [];
  const { round, output, node, row, splitOn } = {
    ...{ ...firstSelection, ...lesson.select, ...card.select },
    ...(Object.fromEntries(followed) as Partial<Selection>),
  };
  return {
    viewpoint: { round, output, node, row, splitOn },
    rival: rivalOf(card),
    study: lesson.kind === 'case study',
  };
}

/** No real run has this id, so a ghost that was stored with the work is known again after a reload. */
const ghostId = 0;

/** The card's numbers, from the model on screen. Also keeps the rival's curves pinned, where the card asks for that. */
export function useFacts(lesson: Lesson, card: Card, enabled: boolean, working: boolean): Query<Facts> {
  const selection = useApp((state) => state.selection);
  const version = useApp(({ run }) => JSON.stringify([working, working || run?.roundsInUse, run?.decision]));
  const request = factsRequest(lesson, card, selection);
  const query = useQuery(lessonsEndpoint.facts, request, { enabled, version, keepPrevious: true });
  const ghost = card.rival?.ghost ? query.data?.rival?.run : undefined;
  useEffect(() => {
    if (!ghost) return;
    const { recipe, loss, lossLabel, problem, settings, history, bestRound } = ghost;
    const pin = {
      id: ghostId,
      letter: 'R',
      data: dataTitle(),
      recipe,
      loss,
      lossLabel,
      problem,
      settings,
      history,
      bestRound,
    };
    usePins.setState(({ pins }) => ({ pins: [...pins.filter(({ id }) => id !== ghostId), pin] }));
    return () => unpin(ghostId);
  }, [ghost]);
  return query;
}
