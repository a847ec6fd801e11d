import { expect, test } from 'vitest';
import { readTable } from './read';

test('a byte stream, which is read into one buffer again and again, gives every row', async () => {
  const numbers = Array.from({ length: 200_000 }, (_, row) => row);
  const bytes = new TextEncoder().encode(`count,half\n${numbers.map((row) => `${row},${row / 2}`).join('\n')}`);
  function stream() {
    let sent = 0;
    function pull(controller) {
      if (sent < bytes.length) controller.enqueue(bytes.slice(sent, sent + 700_001));
      else {
        controller.close();
        controller.byobRequest?.respond(0);
      }
      sent += 700_001;
    }
    return new ReadableStream({ type: 'bytes', pull });
  }
  const { columns } = await readTable({ name: 'long.csv', size: bytes.length, stream });
  expect(columns[0].values.join()).toBe(numbers.join());
});
