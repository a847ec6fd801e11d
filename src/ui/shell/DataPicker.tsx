import type { ReactElement } from 'react';
import type { SandboxId } from '../../engine/sandbox/shapes';
import { counted } from '../../engine/wording';
import { Menu } from '../shared/controls/Menu';
import { sandboxes } from '../shared/sandbox/catalog';
import { reportFailure } from '../shared/state/failures';
import { openSample } from '../shared/state/opening';
import { samples } from '../shared/state/samples';
import { shownTarget, useApp } from '../shared/state/store';

function pickSandbox(id: SandboxId): void {
  import('../shared/sandbox/actions')
    .then(({ openSandbox }) => openSandbox(id))
    .catch((error) => reportFailure('opening', error));
}

/** Names the open data, and offers the built-in tables. */
export function DataPicker(): ReactElement {
  const title = useApp((state) => state.source?.origin.title ?? state.modelName);
  const rows = useApp((state) => state.table?.rowCount);
  const target = useApp(shownTarget);
  const label = (
    <>
      <span className="visually-hidden">Choose a sample. Now open: </span>
      <span className="ellipsis">
        {title ?? 'No data'}
        {rows !== undefined && ` · ${counted(rows, 'row')}`}
        {target !== undefined && (
          <>
            {' · predict '}
            <strong>{target}</strong>
          </>
        )}
      </span>
      <span aria-hidden="true">▾</span>
    </>
  );
  return (
    <Menu label={label} className="data-picker" align="left">
      <p className="menu-heading">Samples</p>
      {samples.map(({ id, title, teaches }) => (
        <button key={id} type="button" onClick={() => openSample(id)}>
          {title} <small>{teaches}</small>
        </button>
      ))}
      <p className="menu-heading">Sandboxes</p>
      {sandboxes.map(({ id, title, teaches }) => (
        <button key={id} type="button" onClick={() => pickSandbox(id)}>
          {title} <small>{teaches}</small>
        </button>
      ))}
    </Menu>
  );
}
