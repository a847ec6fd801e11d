import { expect, test } from 'vitest';
import { contentOf, joinBytes } from './source';

const bytes = new Uint8Array(2_500_000).map((_, at) => at % 251);

/** As in a browser whose streams cannot fill a buffer. */
class PlainFile extends File {
  override stream() {
    return super.stream().pipeThrough(new TransformStream());
  }
}

test.each([File, PlainFile])('chunks that overwrite one another still spell out the whole %o', async (Kind) => {
  const copies = [];
  let last = 0;
  for await (const chunk of contentOf(new Kind([bytes], 'data.csv')).chunks(true)) {
    copies.push(chunk.bytes.slice());
    last = chunk.share;
  }
  expect(Buffer.from(bytes).equals(joinBytes(copies))).toBe(true);
  expect(last).toBe(1);
});
