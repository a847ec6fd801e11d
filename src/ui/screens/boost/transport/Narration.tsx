import { memo, type ReactElement } from 'react';
import { useBoostView } from '../../../shared/state/boostView';
import type { Scene } from '../scene';
import { narrate } from './sentences';

const whileGuessing = 'Your turn: place the cut so that the residuals on each side are as alike as you can make them.';

/** The round in words. A screen reader hears each step, but not every round that Play passes. */
export const Narration = memo(function Narration({ scene }: { scene: Scene }): ReactElement {
  const playing = useBoostView((view) => view.playing);
  const guessing = useBoostView((view) => view.guessing);
  const pieces = guessing ? [whileGuessing] : narrate(scene);
  return (
    <p className="narration" data-panel="narration" aria-live={playing ? 'off' : 'polite'} aria-atomic="true">
      <span>
        {pieces.map((piece, index) =>
          // biome-ignore lint/suspicious/noArrayIndexKey: a piece has no identity but its place
          typeof piece === 'string' ? piece : <strong key={index}>{piece[0]}</strong>,
        )}
      </span>
    </p>
  );
});
