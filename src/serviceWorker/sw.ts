// Keeps the whole build for use offline, and sends the isolation headers where the host does not.
import { addPlugins, cleanupOutdatedCaches, precacheAndRoute } from 'workbox-precaching';
import { registerRoute } from 'workbox-routing';
import { isolationHeaders } from '../cli/headers';

declare const self: ServiceWorkerGlobalScope;

/** A header that the host sent is its owner's choice, and stays. */
function isolated(response: Response): Response {
  // A redirect that cannot be read cannot be rebuilt either.
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(isolationHeaders)) if (!headers.has(name)) headers.set(name, value);
  return new Response(response.body, { status: response.status, statusText: response.statusText, headers });
}

// Only pages and workers need the headers, and a script that is left as it is keeps its compiled code in the cache.
addPlugins([
  {
    handlerWillRespond: async ({ request, response }) =>
      request.mode === 'navigate' || request.destination === 'worker' ? isolated(response) : response,
  },
]);
precacheAndRoute(self.__WB_MANIFEST, { ignoreURLParametersMatching: [/./] });
cleanupOutdatedCaches();

// A tab that still runs the last release starts that release's workers, which an isolated page refuses without the headers.
registerRoute(
  ({ request }) => request.destination === 'worker',
  async ({ request }) => isolated(await fetch(request)),
);

self.addEventListener('activate', (event) => event.waitUntil(self.clients.claim()));
// An update waits until the user takes it.
self.addEventListener('message', ({ data }) => {
  if (data?.type === 'SKIP_WAITING') void self.skipWaiting();
});
