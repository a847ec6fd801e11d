import { type ReactElement, useId, useState } from 'react';
import { Dialog } from '../../shared/controls/Dialog';
import { hiddenBy } from '../../shared/panels/hiding';
import { hideablePanels } from '../../shared/panels/panels';
import { useApp } from '../../shared/state/store';
import { currentLink } from './address';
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

function Contents(): ReactElement {
  const source = useApp((state) => state.source);
  const loaded = useApp(({ run }) => run?.status === 'loaded');
  if (source?.origin.kind === 'file') {
    return (
      <p className="notice">
        Your file stays on this machine: neither its rows nor its column names go into a link. This link carries your
        settings alone, and opens them on a sample.
      </p>
    );
  }
  const reread = source?.origin.kind === 'sample' && Object.keys(source.options).length > 0;
  return (
    <p>
      The link holds the data, settings, round, selection and lesson, and trains the model again.
      {reread && ' Your changes to column types and to how the file is read are not in it.'}
      {loaded && ' The model file that you opened is not in it.'}
    </p>
  );
}

export function ShareDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [hidden, setHidden] = useState(hiddenBy.link);
  const address = (panels: readonly string[]): string =>
    `${location.origin}${location.pathname}#${currentLink(panels)}`;
  const toggle = (panel: string): void =>
    setHidden([...hideablePanels.keys()].filter((name) => hidden.includes(name) !== (name === panel)));
  const frame = `<iframe src="${address(hidden).replaceAll('&', '&amp;')}" title="Boostlab" width="100%" height="720"></iframe>`;
  return (
    <Dialog title="Share this view" onClose={onClose}>
      <Contents />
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
