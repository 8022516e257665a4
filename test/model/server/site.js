// The one site of all sequences: the app, its backend, its APIs and the providers. It serves whichever world it is given.
import http from 'node:http';
import { text } from 'node:stream/consumers';
import { setupOf } from '../features.js';
import { BACKEND } from './backend.js';
import { createOpenIdProvider } from './openid-provider.js';
import { withTrouble } from './troubles.js';

const TYPES = { js: 'text/javascript', html: 'text/html' };

export async function startModelSite(files) {
  /** The tab of each document of the present world. */
  const tabs = new Map();
  const site = { world: undefined };
  let serial = 0;

  /** `place` is 'app', 'provider' or 'blank'. */
  function page(response, place, setup = {}, script = '') {
    const given = { ...setup, place, id: `d${(serial += 1)}`, now: Date.now() };
    response.setHeader('content-type', TYPES.html);
    response.end(`<!doctype html><meta charset="utf-8"><base href="/"><link rel="icon" href="data:,"><main></main>
      <script>setup = ${JSON.stringify(given)}</script><script src="/probe.js"></script>${script}`);
    return given.id;
  }
  const providerPage = (response) => page(response, 'provider', {}, '<script>waitsForUser = true</script>');

  function appPage(request, response) {
    const { world } = site;
    const { aurelia, entry } = world.mix;
    const setup = { ...setupOf(world.mix, site.origin), hangingDatabase: world.planned?.call === 'database' };
    const id = page(response, 'app', setup, `<script src="/aurelia${aurelia}-${entry}.js"></script>`);
    const tab = world.tabs.find(({ isOpen, agent }) => isOpen && agent === request.headers['user-agent']);
    if (setup.hangingDatabase) world.hangingDocuments.add(id);
    tabs.set(id, { world, tab });
  }

  async function answerCall(request, response, url, { world, tab }) {
    const id = request.headers['x-call'];
    // The browser may have given the request up.
    request.body = await text(request).catch(() => '');
    const route = BACKEND[url.pathname] ?? openId.routeOf(request, url);
    const call = {
      id,
      tab,
      documentId: id.split('.')[0],
      kind: route.kind,
      url,
      request,
      arrivedAt: world.step,
      time: world.now,
    };
    route.note?.(world, call);
    world.calls.push(call);
    call.answered = withTrouble(world, call, response, () => route.answer(world, call, response));
    await call.answered;
  }

  async function handle(request, response) {
    const url = new URL(request.url, site.origin);
    const { pathname } = url;
    response.setHeader('date', new Date().toUTCString());
    response.setHeader('cache-control', files[pathname] ? 'max-age=86400' : 'no-store');
    if (files[pathname]) return response.setHeader('content-type', TYPES[pathname.split('.')[1]]).end(files[pathname]);
    if (pathname === '/blank') return page(response, 'blank');
    if (request.method === 'HEAD' || !site.world) return response.end();
    if (pathname === '/') return appPage(request, response);
    const asksWhoItIs = pathname === '/login-page' && !url.searchParams.has('user');
    if (pathname === '/social' || asksWhoItIs) return providerPage(response);
    const sender = tabs.get(request.headers['x-call']?.split('.')[0]);
    // A page of an earlier sequence has left this behind.
    if (sender && sender.world !== site.world) return response.writeHead(410).end();
    if (sender) return answerCall(request, response, url, sender);
    if (BACKEND[pathname]) return BACKEND[pathname].answer(site.world, { url, request }, response);
    return openId.visit(request, response, url);
  }

  const server = http.createServer({ keepAliveTimeout: 0 }, (request, response) =>
    handle(request, response).catch((error) => {
      response.destroy();
      site.world?.crash(error);
    }),
  );
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  site.origin = `http://localhost:${server.address().port}`;
  const openId = createOpenIdProvider(site, providerPage);

  return Object.assign(site, {
    serve(world) {
      for (const [id, sender] of tabs) if (sender.world !== site.world) tabs.delete(id);
      site.world = world;
    },
    close() {
      server.closeAllConnections();
      server.close();
    },
  });
}
