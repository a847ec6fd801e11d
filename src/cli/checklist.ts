import type { Check } from '../node';
import { noticeText } from './output';

const statuses = { passed: 'Passed', failed: 'Failed', unchecked: 'Not checked' };

/** A line for each check, and one for each remark. Warnings go to standard error, with the other notices. */
export function checklistLines(checklist: readonly Check[]): string[] {
  const lines = checklist.flatMap(({ status, title, evidence, notices }) => [
    `  ${statuses[status]}: ${title}. ${status === 'failed' ? 'See the warning.' : evidence}`.trimEnd(),
    ...notices.filter(({ level }) => level === 'info').map((notice) => `    ${noticeText(notice)}`),
  ]);
  return ['Checklist', ...lines.map((line) => line.replace(/\p{Cc}/gu, '\ufffd'))];
}
