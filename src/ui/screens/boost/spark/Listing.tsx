import { type ReactElement, type ReactNode, useMemo, useState } from 'react';
import { formatCount } from '../../../shared/charts/format';
import { download } from '../../../shared/download';
import type { Query } from '../../../shared/state/useQuery';

/** Laying out more than this would hold up the page. */
const SHOWN_LINES = 2000;

function firstLines(text: string): string {
  const lines = text.split('\n', SHOWN_LINES + 2);
  return lines.length > SHOWN_LINES + 1 ? lines.slice(0, SHOWN_LINES).join('\n') : text;
}

/** Text from the worker, with Copy and Save. `children` are the controls that choose it. */
export function Listing({ query, children }: { query: Query<string>; children: ReactNode }): ReactElement {
  const { data: text = '', loading, error } = query;
  const [copied, setCopied] = useState<{ text: string; message: string }>();
  const shown = useMemo(() => firstLines(text), [text]);
  const unready = loading || error !== undefined;
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setCopied({ text, message: 'Copied.' });
    } catch {
      setCopied({ text, message: 'The browser does not allow copying here. Save the text instead.' });
    }
  };
  return (
    <>
      <div className="row">
        {children}
        <button type="button" disabled={unready} onClick={copy}>
          Copy
        </button>
        <button
          type="button"
          disabled={unready}
          onClick={() => download(new Blob([text], { type: 'text/plain' }), 'model.txt')}
        >
          Save as text
        </button>
        <span role="status">{copied?.text === text && copied.message}</span>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it */}
      <section className="spark-listing" aria-label="Model as text" aria-busy={loading} tabIndex={0}>
        <pre>{error ?? shown}</pre>
      </section>
      {shown !== text && (
        <p className="muted">Showing the first {formatCount(SHOWN_LINES)} lines. Copy and Save take all of them.</p>
      )}
    </>
  );
}
