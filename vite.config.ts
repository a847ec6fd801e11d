import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';
import { contentSecurityPolicy, isolationHeaders } from './src/cli/headers.ts';

/** The policy travels in the page, so that it holds on hosts that cannot send headers. */
const policyTag: Plugin = {
  name: 'content-security-policy',
  apply: 'build',
  transformIndexHtml: () => [
    {
      tag: 'meta',
      attrs: { 'http-equiv': 'Content-Security-Policy', content: contentSecurityPolicy },
      injectTo: 'head-prepend',
    },
  ],
};

/** Every scale here maps to numbers. d3's own interpolators also mix colours and text, for 6 kB of the first load. */
const numbersOnly: Plugin = {
  name: 'interpolate-numbers-only',
  enforce: 'pre',
  resolveId: (source, importer) =>
    source === 'd3-interpolate' && importer?.includes('/d3-scale/') ? '\0numbers-only' : null,
  load: (id) =>
    id === '\0numbers-only'
      ? `export function interpolate(from, to) {
           if (typeof to === 'string') throw new Error('Scales map to numbers only: see vite.config.ts.');
           return (share) => from * (1 - share) + to * share;
         }
         export const interpolateRound = (from, to) => (share) => Math.round(interpolate(from, to)(share));
         export const interpolateNumber = interpolate;
         export const piecewise = undefined;`
      : null,
};

/** Caches the whole build, samples included. An update waits until the user takes it. */
const offline = VitePWA({
  strategies: 'injectManifest',
  srcDir: 'src/serviceWorker',
  filename: 'sw.ts',
  registerType: 'prompt',
  injectRegister: false,
  manifest: {
    name: 'Boostlab',
    short_name: 'Boostlab',
    theme_color: '#4b3fd4',
    icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
  },
  injectManifest: {
    rollupFormat: 'iife',
    globPatterns: ['**/*'],
    // Every browser that runs the page takes the woff2 form of a font.
    globIgnores: ['**/*.{ttf,woff}'],
  },
});

export default defineConfig({
  base: './',
  plugins: [react(), policyTag, numbersOnly, offline],
  worker: { format: 'es' },
  build: {
    outDir: 'dist/app',
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    modulePreload: { polyfill: false },
    // d3-scale drags in its time scales' set-up, 4 kB that no chart here uses.
    rolldownOptions: { treeshake: { moduleSideEffects: [{ test: /\/d3-time(-format)?\//, sideEffects: false }] } },
  },
  server: { host: '127.0.0.1', headers: isolationHeaders },
  preview: { host: '127.0.0.1', headers: isolationHeaders },
});
