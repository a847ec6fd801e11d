import { format } from 'd3-format';
import { type ReactElement, useEffect, useState } from 'react';
import { Dialog } from '../../shared/controls/Dialog';
import { useApp } from '../../shared/state/store';
import { claimedWorkspaces, rememberWorkspace } from './claims';
import { eraseEverything, eraseWorkspace, listWorkspaces, type Workspace } from './database';
import { keptBuiltIn, save, stopSaving } from './saving';
import { titleOf } from './snapshot';
import './storage.css';

interface Listing {
  workspaces: Workspace[];
  open: Set<string>;
}

const formatBytes = (bytes: number): string => format('.3~s')(bytes).replace(/[kMG]?$/, ' $&B');

async function list(): Promise<Listing> {
  await save();
  return { workspaces: await listWorkspaces(), open: await claimedWorkspaces() };
}

/** Starts the page again without its link, which would win over stored work. */
async function restart(beforehand: () => Promise<void> | void): Promise<void> {
  await stopSaving();
  await beforehand();
  history.replaceState(null, '', location.pathname);
  location.reload();
}

function describe({ choices, bytes, updatedAt }: Workspace): string {
  const model = choices.modelTarget === undefined ? 'model' : `model of ${choices.modelTarget}`;
  const withRows = typeof choices.run === 'object' ? `rows, choices and ${model}` : 'rows and choices';
  const contents = choices.origin ? withRows : model;
  const when = new Date(updatedAt).toLocaleString('en', { dateStyle: 'medium', timeStyle: 'short' });
  return `${contents} · ${formatBytes(bytes)} · ${when}`;
}

export function StoredDialog({ onClose }: { onClose: () => void }): ReactElement {
  const [listing, setListing] = useState<Listing | 'blocked'>();
  const [confirming, setConfirming] = useState(false);
  const current = useApp((state) => state.workspace);
  const blocked = (): void => setListing('blocked');
  useEffect(() => {
    list().then(setListing, () => setListing('blocked'));
  }, []);

  const actions = ({ id, choices }: Workspace, open: Set<string>): ReactElement => {
    if (id === current) return <span className="muted">Open here</span>;
    if (open.has(id)) return <span className="muted">Open in another tab</span>;
    const title = titleOf(choices);
    return (
      <>
        <button
          type="button"
          aria-label={`Reopen ${title}`}
          onClick={() => restart(() => rememberWorkspace(id)).catch(blocked)}
        >
          Reopen
        </button>
        <button
          type="button"
          aria-label={`Erase ${title}`}
          onClick={() => eraseWorkspace(id).then(list).then(setListing, blocked)}
        >
          Erase
        </button>
      </>
    );
  };

  return (
    <Dialog title="Stored in this browser" onClose={onClose}>
      <p className="muted">
        Your rows, choices, model, pinned runs and lesson progress are kept on this machine only, so that they are back
        after a reload. Work on your own files stays until you erase it; of samples, the last {keptBuiltIn} visits stay.
      </p>
      {listing === 'blocked' && (
        <p className="notice warning">The browser's storage cannot be reached from this page.</p>
      )}
      {typeof listing === 'object' && (
        <ul className="stored-list">
          {listing.workspaces.map((workspace) => (
            <li key={workspace.id}>
              <div>
                <strong>{titleOf(workspace.choices)}</strong>
                <p className="muted">{describe(workspace)}</p>
              </div>
              {actions(workspace, listing.open)}
            </li>
          ))}
        </ul>
      )}
      <div className="row">
        <button type="button" aria-expanded={confirming} onClick={() => setConfirming(!confirming)}>
          Erase everything
        </button>
        {confirming && (
          <button type="button" className="primary" onClick={() => restart(eraseEverything).catch(blocked)}>
            Yes, erase it all and start afresh
          </button>
        )}
      </div>
    </Dialog>
  );
}
