import type { ReactElement } from 'react';
import { Working } from '../shared/controls/Working';
import { cancelOpening } from '../shared/state/replaceWork';
import { clearAlerts, useApp } from '../shared/state/store';
import { applyFix } from '../shared/state/training';

function Opening(): ReactElement | null {
  const opening = useApp((state) => state.opening);
  if (!opening) return null;
  return (
    <div className="opening">
      <Working label={`Reading ${opening.name}`} share={opening.share} onCancel={cancelOpening} />
    </div>
  );
}

export function Alerts(): ReactElement {
  const alerts = useApp((state) => state.alerts);
  return (
    <div className="alerts">
      <Opening />
      {Object.entries(alerts).map(([topic, { level, text, fixes = [], action }]) => (
        <div key={topic} className={`notice alert ${level}`} role={level === 'error' ? 'alert' : 'status'}>
          <p>{text}</p>
          {fixes.map((fix) => (
            <button key={fix.label} type="button" className="primary" onClick={() => applyFix(fix)}>
              {fix.label}
            </button>
          ))}
          {action && (
            <button type="button" className="primary" onClick={action.run}>
              {action.label}
            </button>
          )}
          <button type="button" onClick={() => clearAlerts(topic)}>
            Dismiss
          </button>
        </div>
      ))}
    </div>
  );
}
