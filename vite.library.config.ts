import { defineConfig } from 'vite';

/** Bundles the library with the browser builds of its dependencies, which run in Node too. Only `node.js` needs Node. */
export default defineConfig({
  publicDir: false,
  build: {
    outDir: 'dist/library',
    target: 'es2022',
    minify: false,
    reportCompressedSize: false,
    lib: {
      entry: { index: 'src/engine/index.ts', node: 'src/node/index.ts', memberWorker: 'src/node/memberWorker.ts' },
      formats: ['es'],
    },
    rolldownOptions: { external: [/^node:/] },
  },
});
