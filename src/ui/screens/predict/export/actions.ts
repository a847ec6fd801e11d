import type { Converted, Offer } from '../../../../workers/endpoints/exchange';
import { endpoint } from '../../../shared/state/bridge';
import { openModel } from '../../../shared/state/modelFiles';
import { clearAlerts, showAlert, showTab, useApp } from '../../../shared/state/store';

export const exchange = endpoint('exchange');

/** Named after the target, in characters that need no quoting in a shell. */
export function fileNameFor({ ending }: Offer): string {
  const words = useApp.getState().run?.problem.target.match(/[\p{L}\p{N}]+/gu) ?? ['model'];
  return words.join('_').slice(0, 60) + ending;
}

/** Opens a zip, or the files of a folder, on the Boost screen. What cannot be opened leaves the work in place. */
export async function openSparkModel(files: File[]): Promise<void> {
  clearAlerts('exchange');
  const picked = files.map((file) => ({ path: file.webkitRelativePath || file.name, file }));
  let converted: Converted | undefined;
  const opened = await openModel(picked[0].path.split('/')[0], async ({ signal }) => {
    converted = await exchange.importSpark(picked, { signal });
    return converted.file;
  });
  if (!opened || !converted) return;
  const { notices, canScore } = converted;
  const texts = notices.map(({ text }) => text);
  if (canScore && !useApp.getState().run?.rows)
    texts.push('To step through its residuals and explain it, open its data file.');
  const level = notices.some((notice) => notice.level === 'warning') ? 'warning' : 'info';
  showAlert('model', { level, text: texts.join(' ') });
  showTab('Boost');
}
