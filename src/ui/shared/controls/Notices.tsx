import type { ReactElement } from 'react';
import type { ShownNotice } from '../../../engine/messages';

export function Notices({ notices }: { notices: ShownNotice[] }): ReactElement | null {
  if (notices.length === 0) return null;
  const distinct = new Map(notices.map((notice) => [notice.text, notice]));
  return (
    <ul className="notices">
      {[...distinct.values()].map(({ level, text }) => (
        <li key={text} className={`notice ${level}`}>
          {level === 'warning' && <strong>Warning: </strong>}
          {text}
        </li>
      ))}
    </ul>
  );
}
