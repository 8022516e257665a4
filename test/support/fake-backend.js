// Stands in for the network in Karma specs, by replacing the page's fetch for one spec.

export function reply(status, body, headers = {}) {
  const text = typeof body === 'string' || body === undefined ? body : JSON.stringify(body);
  return new Response(text, { status, headers });
}

export const never = () => new Promise(() => {});

export const offline = () => Promise.reject(new TypeError('Failed to fetch'));

/** Call it in a spec or in beforeEach. A route is a method and a path, such as 'POST /auth/login'. */
export function fakeBackend() {
  const handlers = new Map();
  const requests = [];

  spyOn(window, 'fetch').and.callFake(async (input, init) => {
    const request = new Request(input, init);
    const { signal, credentials } = request;
    const text = await request.text();
    signal.throwIfAborted();
    const headers = Object.fromEntries(request.headers);
    const json = text && headers['content-type']?.includes('json') ? JSON.parse(text) : undefined;
    const seen = {
      route: `${request.method} ${new URL(request.url).pathname}`,
      url: request.url,
      headers,
      credentials,
      text,
      json,
    };
    requests.push(seen);
    const cancelled = new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    const result = await Promise.race([cancelled, (handlers.get(seen.route) ?? (() => reply(404)))(seen)]);
    return result instanceof Response ? result : reply(200, result);
  });

  const backend = {
    requests,
    /** `answer` is a body, a Response, or a function of the request that gives either. */
    on(route, answer) {
      handlers.set(
        route,
        typeof answer === 'function' ? answer : () => (answer instanceof Response ? answer.clone() : answer),
      );
    },
    /** Leaves a route's requests waiting. Returns a list that gets one function for each, which answers it. */
    hold(route) {
      const waiting = [];
      backend.on(route, () => new Promise((answer) => waiting.push(answer)));
      return waiting;
    },
    asked: (route) => requests.filter((request) => request.route === route),
    last: (route) => backend.asked(route).at(-1),
  };
  return backend;
}
