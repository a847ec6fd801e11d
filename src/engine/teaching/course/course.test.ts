import fc from 'fast-check';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { holdsLessons, readCourse } from './course';

const head = '---\ntitle: T\ndata: flats\n---\n';
const file = (name, content) => ({ name, content: new Blob([content]) });
const read = (text, ...others) => readCourse([file('a.md', text), ...others]);
const card = (yaml) => `${head}## C\n\`\`\`card\n${yaml}\n\`\`\`\n`;
const table = file('t.csv', 'x,y\n1,2\n3,4\n');

test.each([
  ['## C\n', 1, 'between two lines of ---'],
  ['---\ndata: flats\n---\n## C\n', 1, 'title'],
  ['---\ntitle: T\ndata: flats\ncolour: red\n---\n## C\n', 4, 'colour is not a field'],
  ['---\ntitle: T\ndata: flat\n---\n## C\n', 3, 'no data "flat"'],
  ['---\ntitle: T\ndata: u.csv\ntarget: y\n---\n## C\n', 3, 'u.csv is missing'],
  ['---\ntitle: T\ndata: t.csv\ntarget: z\n---\n## C\n', 4, 'no column "z". Its columns are x, y'],
  [`${head}Words\n\n## C\n`, 5, 'before the first card'],
  [card('picture: fit\nsettings:\n  rounds: 2\n  maxDepth: -1'), 10, 'maxDepth cannot be'],
  [card('picture: pie'), 7, 'one of fit'],
  [card('select: {round: 1'), 7, 'Close every bracket'],
  [card('claims: [eror < 1]'), 7, 'no fact "eror"'],
  [`${head}## C\n\nOne\ntwo {Start}\n`, 8, 'Write start'],
  [`${head}## C\n\n{alert(1)}\n`, 7, 'there is no "alert"'],
  [`${head}## C\n\n![a](a.png)\n`, 7, 'cannot load an image'],
  [`${head}## C\n### Question\n- [x] a\n- [ ] b\n`, 8, 'Explain this wrong answer'],
  [`${head}## C\n### Question\n- [x] a\n- [x] b\n`, 7, 'exactly one'],
  [`${head}## C\n### Calculate\n- [x] many\n`, 7, 'is a number'],
  [`${head}## C\n### Challenge\n- Win.\n`, 7, 'condition in backticks'],
])('%j has a mistake on line %i', async (text, line, words) => {
  for (const ending of ['\n', '\r\n']) {
    const { lessons, mistakes } = await read(text.replaceAll('\n', ending), table);
    expect(lessons).toEqual([]);
    expect(mistakes).toEqual([{ file: 'a.md', line, text: expect.stringContaining(words) }]);
  }
});

test('text stays text, in any script', async () => {
  const text = 'ثمن <b onclick="x()">家賃</b> is $5 or $6, [see](page.html) \\{x}';
  const { lessons } = await read(`\ufeff${head}## 家\n\n${text}\n\n<script>x()</script>\n`);
  const [prose, script] = lessons[0].cards[0].text;
  expect(prose.content.map(({ kind }) => kind)).toEqual(prose.content.map(() => 'text'));
  expect(prose.content.map((piece) => piece.text).join('')).toBe(
    'ثمن <b onclick="x()">家賃</b> is $5 or $6, see (page.html) {x}',
  );
  expect(script.content).toEqual([{ kind: 'text', text: expect.stringContaining('<script>x()</script>') }]);
});

test('a zip gives its lessons in order, with only the tables that they name', async () => {
  const bytes = (text) => new TextEncoder().encode(text);
  const lesson = bytes('---\ntitle: T\ndata: t.csv\ntarget: y\n---\n## C\n');
  const data = { 'c/t.csv': bytes('x,y\n1,2\n3,4\n'), 'c/marks.csv': bytes('a\n1\n'), 'c/README.md': bytes('---\n') };
  const zip = file(
    'c.zip',
    zipSync({ ...data, 'c/10-b.md': lesson, 'c/2-a.md': lesson, '__MACOSX/c/._2-a.md': bytes('x') }),
  );
  const { lessons, files } = await readCourse([zip]);
  expect(lessons.map(({ id }) => id)).toEqual(['a', 'b']);
  expect(files.map(({ name }) => name)).toEqual(['2-a.md', '10-b.md', 't.csv']);
  expect([await holdsLessons(zip), await holdsLessons(file('d.zip', zipSync(data)))]).toEqual([true, false]);
});

test('any jumble of the format gives a lesson, or mistakes on lines that it has', async () => {
  const lines = [
    '## C',
    '### Predict',
    '### Draw',
    '- [x] {1 +}',
    '- [ ] `a`',
    '  > b',
    '```card',
    '```',
    'reveal: {}',
    'vary: 1',
    '$',
    '',
  ];
  const property = fc.asyncProperty(fc.array(fc.constantFrom(...lines), { maxLength: 12 }), async (body) => {
    const { lessons, mistakes } = await read(head + body.join('\n'));
    expect(lessons.length).toBe(mistakes.length > 0 ? 0 : 1);
    for (const { line } of mistakes) expect(line).toBeLessThanOrEqual(5 + body.length);
  });
  await fc.assert(property, { seed: 1, numRuns: 150 });
});
