import { once } from 'node:events';
import { type Fix, type Notice, type ProgressOptions, type ProgressStage, Refusal } from '../node';

/** Writes a result, waiting where a slow reader needs it. */
export async function print(text: string | Uint8Array, stream: NodeJS.WriteStream = process.stdout): Promise<void> {
  if (!stream.write(text)) await once(stream, 'drain');
}

let progressLine = '';

/** One line of a terminal, written over in place. A log file gets none. */
function showProgress(text: string): void {
  if (process.stderr.isTTY && text !== progressLine) process.stderr.write(`\r\x1b[K${text}`);
  progressLine = text;
}

/** Notices and progress go to standard error. A file's control characters must not steer the terminal. */
export function note(text: string): void {
  showProgress('');
  process.stderr.write(`${text.replace(/[^\P{Cc}\n\t]/gu, '\ufffd')}\n`);
}

const stageLabels: Partial<Record<ProgressStage, string>> = { training: 'Training', refitting: 'Refitting' };

/** Shows a task's progress, and wipes it afterwards. */
export function withProgress<Result>(
  task: (onProgress: ProgressOptions['onProgress']) => Promise<Result>,
): Promise<Result> {
  return task((share, stage) => {
    if (stageLabels[stage]) showProgress(`${stageLabels[stage]} ${Math.floor(share * 100)}%`);
  }).finally(() => showProgress(''));
}

const printed = new Set<string>();

/** A notice's text, then the flags that would mend it. */
export function noticeText({ code, text, fixes = [] }: Notice): string {
  const advice = code === 'formulasEscaped' ? ' --verbatim leaves such text as it is.' : '';
  return `${text}${advice}${tryFlags(fixes.map(flagsFor))}`;
}

/** Each notice is printed once. */
export function printNotice(notice: Notice): void {
  const line = `${notice.level === 'warning' ? 'Warning' : 'Note'}: ${noticeText(notice)}`;
  if (!printed.has(line)) note(line);
  printed.add(line);
}

export function printNotices(notices: readonly Notice[]): void {
  for (const notice of notices) printNotice(notice);
}

function flagsFor({ recipe, settings = {}, drop = [], group, timeColumn, missing = [] }: Fix): string {
  const flags = Object.entries(settings).map(([name, value]) => `--set ${name}=${value}`);
  if (recipe) flags.unshift(`--recipe ${recipe}`);
  if (drop.length > 0) flags.push(`--drop ${JSON.stringify(drop.join(','))}`);
  if (group !== undefined) flags.push(`--group ${JSON.stringify(group)}`);
  if (timeColumn !== undefined) flags.push(`--time-column ${JSON.stringify(timeColumn)}`);
  return [...flags, ...missing.map((value) => `--missing${value.startsWith('-') ? '=' : ' '}${value}`)].join(' ');
}

function tryFlags(choices: string[]): string {
  return choices.length > 0 ? ` Try ${choices.join(', or ')}.` : '';
}

/** An error's message, then the flags that would mend it. */
export function failureText(error: unknown): string {
  if (!(error instanceof Refusal)) return error instanceof Error ? error.message : String(error);
  const fixes = error.fixes.map(flagsFor).filter(Boolean);
  if (error.code === 'tooLarge') fixes.push('--sample-rows 200000');
  return `${error.message}${tryFlags(fixes)}`;
}

/** One message and a non-zero exit, never a stack trace. */
export function fail(error: unknown): never {
  note(`boostlab: ${failureText(error)}`);
  process.exit(1);
}
