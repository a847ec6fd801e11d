/** Values worked out from one owner (a table, a run or a second file), which are forgotten with it. */
export class Cache {
  private readonly values = new Map<object, unknown>();
  private readonly answers = new Map<string, Map<string, unknown>>();

  /** Builds the value for a key at most once. */
  once<Value>(key: object, build: () => Value): Value {
    if (!this.values.has(key)) this.values.set(key, build());
    return this.values.get(key) as Value;
  }

  /**
   * Computes an answer unless the question, compared as JSON, is among the `kept` latest on its topic. The question
   * must name all that the answer depends on, besides the owner. A failure is not kept.
   */
  async recent<Answer>(topic: string, question: unknown[], compute: () => Promise<Answer>, kept = 1): Promise<Answer> {
    const answers = this.answers.get(topic) ?? new Map<string, unknown>();
    this.answers.set(topic, answers);
    const trimTo = (size: number): void => {
      for (const oldest of answers.keys()) if (answers.size > size) answers.delete(oldest);
    };
    const key = JSON.stringify(question);
    // The oldest answer goes first, so that its memory is free for the new one.
    if (!answers.has(key)) trimTo(kept - 1);
    const answer = answers.has(key) ? (answers.get(key) as Answer) : await compute();
    answers.delete(key);
    answers.set(key, answer);
    trimTo(kept);
    return answer;
  }
}

/** Makes `build` run at most once for each run. The value lives in that run's cache. */
export function perRun<Held extends { cache: Cache }, Value>(build: (run: Held) => Value): (run: Held) => Value {
  return (run) => run.cache.once(build, () => build(run));
}
