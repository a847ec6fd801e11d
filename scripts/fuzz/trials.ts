// The process in which inputs are opened. run.ts starts it, and ends it if it hangs.
import { Refusal } from '../../src/engine/messages';
import { seededRandom } from '../../src/engine/random';
import { mutate, pick } from './mutate';
import { parsers } from './parsers';

export type Report =
  | { kind: 'start'; parser: string; seed: number; input: Uint8Array }
  | { kind: 'opened' | 'refused' }
  | { kind: 'fault'; cause: string };

const MOST_MEGABYTES = 1500;
/** A refusal that only passes on a crash of ours or of a library explains nothing. */
const CRASH = /Cannot read properties|is not a function|is not iterable|\[object Object\]/;

function send(report: Report): Promise<unknown> {
  return new Promise((resolve) => process.send?.(report, resolve));
}

async function outcome(open: () => Promise<void>): Promise<Report> {
  try {
    await open();
    return { kind: 'opened' };
  } catch (error) {
    if (error instanceof Refusal && !CRASH.test(error.message)) return { kind: 'refused' };
    return { kind: 'fault', cause: (error as Error).stack?.split('\n', 4).join('\n') ?? String(error) };
  }
}

process.once('message', async (trials: [parser: string, seed: number][]) => {
  const fixtures = new Map<string, Uint8Array[]>();
  for (const [parser, seed] of trials) {
    const own = fixtures.get(parser) ?? parsers[parser].fixtures();
    fixtures.set(parser, own);
    const random = seededRandom(seed);
    const input = mutate(pick(own, random), random);
    await send({ kind: 'start', parser, seed, input });
    const report = await outcome(() => parsers[parser].open(input));
    const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
    await send(megabytes > MOST_MEGABYTES ? { kind: 'fault', cause: `It took ${megabytes} MB.` } : report);
    if (megabytes > MOST_MEGABYTES) break;
  }
  process.exit(0);
});
