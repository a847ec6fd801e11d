import { type ReactElement, useEffect, useId, useState } from 'react';
import { Dialog } from '../../shared/controls/Dialog';
import { hiddenBy } from '../../shared/panels/hiding';
import { hideablePanels } from '../../shared/panels/panels';
import { usePins } from '../../shared/state/pins';
import { useApp } from '../../shared/state/store';
import { currentLink } from './address';
import { extrasOf, isUnnamed } from './extras';
import { packTable } from './packedTable';
import './share.css';

function Copyable({ label, text, button }: { label: string; text: string; button: string }): ReactElement {
  const id = useId();
  const [outcome, setOutcome] = useState<{ text: string; copied: boolean }>();
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome({ text, copied: true });
    } catch {
      setOutcome({ text, copied: false });
      document.getElementById(id)?.focus();
    }
  };
  return (
    <div className="copyable">
      <label htmlFor={id}>{label}</label>
      <textarea id={id} readOnly rows={3} value={text} onFocus={(event) => event.target.select()} />
      <div className="row">
        <button type="button" className="primary" onClick={copy}>
          {button}
        </button>
        <span role="status">
          {outcome?.text === text && (outcome.copied ? 'Copied.' : 'The browser would not copy. The text is selected.')}
        </span>
      </div>
    </div>
  );
}

/** The file goes in only once the box is ticked. */
function OwnTable({
  packed,
  onChange,
}: {
  packed: string | undefined;
  onChange: (packed?: string) => void;
}): ReactElement {
  const source = useApp((state) => state.source);
  const [fitting, setFitting] = useState<string | null>();
  useEffect(() => {
    if (source)
      packTable(source.file).then(
        (text) => setFitting(text ?? null),
        () => setFitting(null),
      );
  }, [source]);
  const isReread = Object.keys(source?.options ?? {}).length > 0;
  return (
    <>
      <p className={packed ? 'notice warning' : 'notice'}>
        {packed
          ? `This link holds all of ${source?.file.name}, unused columns too. Anyone who gets it can read every row.`
          : 'Your file stays on this machine: neither its rows nor its column names go into a link. This link carries your settings alone, and opens them on a sample.'}
      </p>
      <label>
        <input
          type="checkbox"
          checked={packed !== undefined}
          disabled={!fitting || isReread}
          onChange={() => onChange(packed ? undefined : (fitting as string))}
        />{' '}
        Put my table in the link
        {fitting === null ? ' (it is too large)' : isReread && ' (a link cannot carry how you had it read)'}
      </label>
    </>
  );
}

function Contents(): ReactElement {
  const source = useApp((state) => state.source);
  const loaded = useApp(({ run }) => run?.status === 'loaded');
  const reread = source?.origin.kind === 'sample' && Object.keys(source.options).length > 0;
  return (
    <p>
      The link holds the data, settings, pinned runs, round, selection and lesson, and trains the model again.
      {isUnnamed() && ' A lesson’s own table is not in it: the lesson opens that.'}
      {reread && ' Your changes to column types and to how the file is read are not in it.'}
      {loaded && ' The model file that you opened is not in it.'}
    </p>
  );
}

export function ShareDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [packed, setPacked] = useState<string>();
  const extras = extrasOf(packed);
  const pinsLeft = usePins(({ pins }) => pins.length) - (extras.pins?.length ?? 0);
  const isOwn = useApp(({ source }) => source?.origin.kind === 'file');
  const [hidden, setHidden] = useState(hiddenBy.link);
  const address = (panels: readonly string[]): string =>
    `${location.origin}${location.pathname}#${currentLink(panels, extras)}`;
  const toggle = (panel: string): void =>
    setHidden([...hideablePanels.keys()].filter((name) => hidden.includes(name) !== (name === panel)));
  const frame = `<iframe src="${address(hidden).replaceAll('&', '&amp;')}" title="Boostlab" width="100%" height="720"></iframe>`;
  return (
    <Dialog title="Share this view" onClose={onClose}>
      {isOwn ? <OwnTable packed={packed} onChange={setPacked} /> : <Contents />}
      {pinsLeft > 0 && <p>Pinned runs on other rows or columns are not in the link.</p>}
      <Copyable label="Link" text={address(hidden)} button="Copy the link" />
      <details open={hiddenBy.link.length > 0}>
        <summary>Embed in a course page</summary>
        <fieldset className="share-panels">
          <legend>Hide these panels</legend>
          {[...hideablePanels].map(([panel, label]) => (
            <label key={panel}>
              <input type="checkbox" checked={hidden.includes(panel)} onChange={() => toggle(panel)} />
              {label}
            </label>
          ))}
        </fieldset>
        <Copyable label="HTML for the course page" text={frame} button="Copy the HTML" />
      </details>
      <p className="muted">To take a chart away as SVG or PNG, press ⤓ in its corner.</p>
    </Dialog>
  );
}
