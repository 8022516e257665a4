// A real HTTP server on loopback, for tests that run under node:test.
import http from 'node:http';

export class Reply {
  constructor(status, body = '', headers = {}) {
    Object.assign(this, { status, body, headers });
  }
}

/**
 * Starts a server that allows any origin and records its requests. A route is a method and a path, such as 'POST /auth/login'.
 * `fallback` answers the others. A `hostname` of 127.0.0.1 makes it another site than localhost.
 * A `background` server does not keep the process alive.
 */
export async function startSite({ hostname = 'localhost', fallback = () => new Reply(404), background = false } = {}) {
  const handlers = new Map();
  const requests = [];

  const server = http.createServer(async (incoming, outgoing) => {
    const { method, headers } = incoming;
    outgoing.setHeader('access-control-allow-origin', headers.origin ?? '*');
    outgoing.setHeader('access-control-allow-credentials', 'true');
    if (method === 'OPTIONS') {
      outgoing.setHeader('access-control-allow-methods', headers['access-control-request-method'] ?? '');
      return outgoing.setHeader('access-control-allow-headers', headers['access-control-request-headers'] ?? '').end();
    }
    let text = '';
    try {
      for await (const chunk of incoming.setEncoding('utf8')) text += chunk;
    } catch {
      // The browser gave the request up.
      return outgoing.destroy();
    }
    const { pathname, searchParams: query } = new URL(incoming.url, 'http://any');
    const json = text && headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
    const request = { route: `${method} ${pathname}`, method, pathname, query, headers, text, json };
    requests.push(request);
    const result = await (handlers.get(request.route) ?? fallback)(request);
    const reply = result instanceof Reply ? result : new Reply(200, result);
    const isText = typeof reply.body === 'string';
    outgoing.writeHead(reply.status, {
      'content-type': isText ? 'text/html; charset=utf-8' : 'application/json',
      ...reply.headers,
    });
    return outgoing.end(isText ? reply.body : JSON.stringify(reply.body));
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  if (background) server.unref();

  return {
    url: `http://${hostname}:${server.address().port}`,
    requests,
    server,
    /** `answer` is a body, a Reply, or a function of the request that gives either. */
    on: (route, answer) => void handlers.set(route, typeof answer === 'function' ? answer : () => answer),
    asked: (route) => requests.filter((request) => request.route === route),
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}
