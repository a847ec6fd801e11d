import type { ReactElement } from 'react';
import { counted } from '../../../engine/wording';
import { Dialog } from '../../shared/controls/Dialog';
import { useCatalog } from './course/store';
import './catalog.css';

export function MistakesDialog(): ReactElement {
  const mistakes = useCatalog((state) => state.mistakes);
  return (
    <Dialog
      title={`${counted(mistakes.length, 'mistake')} to mend`}
      onClose={() => useCatalog.setState({ mistakes: [] })}
    >
      <ul className="lesson-mistakes">
        {mistakes.map(({ file, line, text }) => (
          <li key={`${file} ${line} ${text}`}>
            <strong>
              {file}, line {line}:
            </strong>{' '}
            {text}
          </li>
        ))}
      </ul>
      <p className="muted">Nothing was opened. Save the file, and drop it here again.</p>
    </Dialog>
  );
}
