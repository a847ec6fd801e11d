import type { Challenge } from './types';

/** The challenge of a card that fills in the Tune screen. */
export function searchChallenge(moral: string): Challenge {
  return {
    goals: [
      {
        text: 'Press **Start the search**, with 10 folds.',
        checks: [
          ['search.finished', 'is', true],
          ['search.folds', 'is', 10],
        ],
      },
      { text: 'Train with the winner: **Use best**.', checks: [['search.adopted', 'is', true]] },
    ],
    hint: 'The grid is filled in. The second button appears with the results, on the Tune screen.',
    solution: { press: ['Start the search', 'Use best'] },
    moral,
  };
}
