import type { ReactElement } from 'react';
import type { Check } from '../../../engine/evaluation/checklist/types';
import type { Fix } from '../../../engine/messages';
import { counted } from '../../../engine/wording';

const marks = { passed: ['✓', 'Passed'], failed: ['!', 'Failed'], unchecked: ['–', 'Not checked'] };

/** The checklist in one sentence. */
export function checklistSentence(checks: Check[]): string {
  const count = (wanted: Check['status']): number => checks.filter(({ status }) => status === wanted).length;
  const [failed, passed, unchecked] = [count('failed'), count('passed'), count('unchecked')];
  if (failed > 0)
    return `${failed} of ${counted(checks.length, 'check')} failed. Look into that before you rely on the scores.`;
  return unchecked > 0
    ? `${counted(passed, 'check')} passed, and ${unchecked} could not be made.`
    : `All ${passed} checks passed.`;
}

/** Failed checks come first. Without `onFix`, no fix is offered. */
export function Checklist({ checks, onFix }: { checks: Check[]; onFix?: (fix: Fix) => void }): ReactElement {
  const failedFirst = checks.toSorted((a, b) => Number(b.status === 'failed') - Number(a.status === 'failed'));
  return (
    <ul className="checklist">
      {failedFirst.map(({ name, title, status, evidence, notices }) => (
        <li key={name} data-check={name} data-status={status}>
          <span className="check-mark" aria-hidden="true">
            {marks[status][0]}
          </span>
          <strong>
            <span className={status === 'passed' ? 'visually-hidden' : undefined}>{marks[status][1]}: </span>
            {title}
          </strong>
          <div>
            {evidence && <p className="muted">{evidence}</p>}
            {notices.map(({ text, level, fixes = [] }) => (
              <p key={text} className={level === 'info' ? 'muted' : undefined}>
                {text}
                {onFix &&
                  fixes.map((fix) => (
                    <button key={fix.label} type="button" onClick={() => onFix(fix)}>
                      {fix.label}
                    </button>
                  ))}
              </p>
            ))}
          </div>
        </li>
      ))}
    </ul>
  );
}
