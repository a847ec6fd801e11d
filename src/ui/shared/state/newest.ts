/**
 * Runs jobs of one kind so that the newest wins: starting a job aborts the signal of the one before it. A job must
 * check its signal after each `await`, before it changes any state.
 */
export class Newest {
  private readonly oneAtATime: boolean;
  private active: AbortController | undefined;
  private lastEnded: Promise<void> | undefined;

  /** With `oneAtATime` a job waits for the one that it aborted, so that a burst of requests runs only its last. */
  constructor({ oneAtATime = false } = {}) {
    this.oneAtATime = oneAtATime;
  }

  /** Whether a job has been asked for, and has neither ended nor been aborted. */
  get busy(): boolean {
    return this.active !== undefined;
  }

  /** An aborted job resolves to undefined, whatever it returned or threw. */
  run<Result>(job: (signal: AbortSignal) => Promise<Result>): Promise<Result | undefined> {
    this.cancel();
    const controller = new AbortController();
    const { signal } = controller;
    const before = this.oneAtATime ? this.lastEnded : undefined;
    this.active = controller;
    let end: () => void;
    this.lastEnded = new Promise((resolve) => {
      end = resolve;
    });
    const attempt = async (): Promise<Result | undefined> => {
      try {
        if (before) await before;
        signal.throwIfAborted();
        const result = await job(signal);
        return signal.aborted ? undefined : result;
      } catch (error) {
        if (signal.aborted) return undefined;
        throw error;
      } finally {
        if (this.active === controller) this.active = undefined;
        end();
      }
    };
    return attempt();
  }

  cancel(): void {
    this.active?.abort();
    this.active = undefined;
  }

  /** Resolves once no job is under way. */
  async idle(): Promise<void> {
    while (this.busy) await this.lastEnded;
  }
}
