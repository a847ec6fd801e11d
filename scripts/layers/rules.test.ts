import { expect, test } from 'vitest';
import { layerFaults } from './rules';

const faultsOf = (files) => layerFaults(files, ['spark', 'squared']);
const once = (text) => [expect.stringContaining(text)];

test('imports that run downward pass, and tests may import anything', () => {
  expect(
    faultsOf({
      'src/ui/main.tsx': "import './shell/App';",
      'src/ui/shell/App.tsx': "import '../screens/boost/Boost'; import '../shared/a';",
      'src/ui/screens/boost/Boost.tsx': "import './tree/Tree'; import '../../shared/a'; import 'react';",
      'src/ui/shared/a.test.ts': "import '../shell/App'; recipe === 'spark';",
      'src/cli/main.ts': "import '../engine'; import '../node';",
      'src/engine/index.ts': '',
    }),
  ).toEqual([]);
});

test.each([
  ['src/ui/shared/a.ts', '../screens/boost/b', 'shared cannot use screens'],
  ['src/ui/shared/a.ts', '../shell/b', 'shared cannot use shell'],
  ['src/ui/screens/boost/a.ts', '../../shell/b', 'screens cannot use shell'],
  ['src/ui/screens/boost/a.ts', '../tune/tune.css?inline', 'No screen imports another'],
  ['src/cli/commands/a.ts', '../../engine/model/types', 'only the public entry'],
])('%s may not import %s', (file, target, fault) => {
  expect(faultsOf({ [file]: `import '${target}';` })).toEqual(once(fault));
});

test.each([
  "import { a } from './a';",
  "import type { A } from './a';",
  "export { a } from './a';",
  "export * from './a';",
  "const later = () => import('./a');",
  "type A = typeof import('./a');",
])('a cycle of files is closed by %s', (text) => {
  expect(faultsOf({ 'src/engine/a.ts': "\nimport './b';", 'src/engine/b.ts': text })).toEqual([
    'A cycle among the children of src/engine:\n  src/engine/a:2 imports src/engine/b\n  src/engine/b:1 imports src/engine/a',
  ]);
});

test('folders form a cycle even where their files do not', () => {
  const files = {
    'src/engine/data/x/one.ts': "import '../y/one';",
    'src/engine/data/y/two.ts': "import '../z';",
    'src/engine/data/z.ts': "import './x/two';",
  };
  expect(faultsOf(files)).toEqual(once('children of src/engine/data:'));
  expect(faultsOf({ ...files, 'src/engine/data/z.ts': "// import './x/two';" })).toEqual([]);
});

test.each([
  "run.recipe === 'spark'",
  "'squared' !== name",
  "switch (loss) { case 'squared': }",
  "['squared', 'other'].includes(loss)",
  "losses.includes('squared')",
  "const plain = new Set(['squared'] as const); plain.has(loss)",
])('%s is allowed only in a description', (text) => {
  expect(faultsOf({ 'src/workers/a.ts': text })).toEqual(once('Ask the description'));
  expect(faultsOf({ 'src/engine/losses/a.ts': text, 'src/engine/recipes/a.ts': text })).toEqual([]);
});

test('a name may be chosen, two may be compared, and other things may share one', () => {
  const text = "train({ recipe: 'spark' }); pin.loss === run.loss; dialect === 'spark';";
  expect(faultsOf({ 'src/workers/a.ts': text })).toEqual([]);
});
