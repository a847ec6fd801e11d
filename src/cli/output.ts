import { once } from 'node:events';
import { type Notice, Refusal } from '../engine/messages';

/** Writes a result to standard output, waiting where a slow reader needs it. */
export async function print(text: string | Uint8Array): Promise<void> {
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** Notices and progress go to standard error. A file's control characters must not steer the terminal. */
export function note(text: string): void {
  process.stderr.write(`${text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd')}\n`);
}

/** Shows a task's progress on one line of a terminal, and wipes it afterwards. A log file gets none. */
export async function withProgress<Result>(
  label: string,
  task: (onProgress: (share: number) => void) => Promise<Result>,
): Promise<Result> {
  let shown = '';
  const show = (text: string): void => {
    if (process.stderr.isTTY && text !== shown) process.stderr.write(`\r\x1b[K${text}`);
    shown = text;
  };
  return task((share) => show(`${label} ${Math.floor(share * 100)}%`)).finally(() => show(''));
}

export function printNotices(notices: Notice[]): void {
  for (const line of new Set(notices.map(({ level, text }) => `${level === 'warning' ? 'Warning' : 'Note'}: ${text}`)))
    note(line);
}

function flagsFor({ recipe, settings = {}, drop = [] }: Refusal['fixes'][number]): string {
  const flags = Object.entries(settings).map(([name, value]) => `--set ${name}=${value}`);
  if (recipe) flags.unshift(`--recipe ${recipe}`);
  if (drop.length > 0) flags.push(`--drop ${JSON.stringify(drop.join(','))}`);
  return flags.join(' ');
}

/** One message and a non-zero exit, never a stack trace. */
export function fail(error: unknown): never {
  const message = error instanceof Error ? error.message : String(error);
  const fixes = error instanceof Refusal ? error.fixes.map(flagsFor).filter(Boolean) : [];
  if (error instanceof Refusal && error.code === 'tooLarge') fixes.push('--sample-rows 200000');
  note(`boostlab: ${message}${fixes.length > 0 ? ` Try ${fixes.join(', or ')}.` : ''}`);
  process.exit(1);
}
