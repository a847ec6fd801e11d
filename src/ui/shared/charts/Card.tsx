import { type ReactElement, type ReactNode, useId, useRef } from 'react';
import { Guard } from '../controls/Guard';
import { Menu } from '../controls/Menu';
import { reportFailure } from '../state/failures';
import { usePanelShown } from '../state/store';

interface CardProps {
  /** Names the card to lessons and to the embed option, as `data-panel`. */
  panel: string;
  /** Also the figure's accessible name. */
  title: string;
  /** One plain sentence under the title. */
  sentence?: ReactNode;
  /** What the chart shows, in words or a table, for those who cannot see it. */
  summary?: ReactNode;
  /** Small controls beside the title. */
  controls?: ReactNode;
  /** False for a card without a picture to save. */
  picture?: boolean;
  busy?: boolean;
  /** Shown in place of the content. */
  error?: string;
  className?: string;
  children?: ReactNode;
}

/** A titled figure. A fault in its content takes down this card alone. */
export function Card({
  panel,
  title,
  sentence,
  summary,
  controls,
  picture = true,
  busy,
  error,
  className = '',
  children,
}: CardProps): ReactElement | null {
  const id = useId();
  const figure = useRef<HTMLElement>(null);
  if (!usePanelShown(panel)) return null;
  const save = (format: 'svg' | 'png'): void => {
    import('./picture')
      .then(({ savePicture }) => savePicture(figure.current as HTMLElement, title, format))
      .catch((fault) => reportFailure('picture', fault));
  };
  return (
    <figure ref={figure} className={`card ${className}`} data-panel={panel} aria-labelledby={id} aria-busy={busy}>
      <div className="card-head">
        <h2 id={id}>{title}</h2>
        <div className="card-controls">
          {controls}
          {picture && (
            <Menu label="⤓" name="Save this chart" className="quiet">
              <button type="button" onClick={() => save('svg')}>
                Save as SVG
              </button>
              <button type="button" onClick={() => save('png')}>
                Save as PNG
              </button>
            </Menu>
          )}
        </div>
      </div>
      {sentence && <p className="card-sentence">{sentence}</p>}
      <div className="card-body">
        <Guard what="This chart">{error ? <p className="empty">{error}</p> : children}</Guard>
      </div>
      {summary && <div className="visually-hidden">{summary}</div>}
    </figure>
  );
}
