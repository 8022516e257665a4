// The timed loops, the same for every library. Each resolves with its milliseconds, and throws if the library did not do its job.
const nextTask = () =>
  new Promise((resolve) => {
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });

function check(passes, what) {
  if (!passes) throw new Error(`The library failed to ${what}.`);
}

function countPlain(ask, count) {
  let yes = 0;
  for (let call = 0; call < count; call += 1) if (ask()) yes += 1;
  return yes;
}

async function countAwaited(ask, count) {
  let yes = 0;
  for (let call = 0; call < count; call += 1) if (await ask()) yes += 1;
  return yes;
}

function loopsOf(library) {
  let loginReply;
  return {
    async isAuthenticated(count) {
      const countYes = library.isAuthenticated() instanceof Promise ? countAwaited : countPlain;
      const began = performance.now();
      const yes = await countYes(library.isAuthenticated, count);
      const ms = performance.now() - began;
      check(yes === count, 'stay signed in');
      return ms;
    },

    /** Both hooks of the interceptor that the library put on the client, each time with a request that it has not seen. */
    async interceptor(count) {
      const { http } = library;
      const [hooks] = http.interceptors;
      const response = new Response('[]');
      const requests = Array.from({ length: count }, (_, index) => new Request(`/api/things/${index}`));
      const began = performance.now();
      for (let call = 0; call < count; call += 1) {
        const sent = hooks.request(requests[call], http);
        requests[call] = sent instanceof Promise ? await sent : sent;
        const received = hooks.response?.(response, requests[call], http);
        if (received instanceof Promise) await received;
      }
      const ms = performance.now() - began;
      const header = `Bearer ${await library.freshToken()}`;
      check(
        requests.every(({ headers }) => headers.get('Authorization') === header),
        'add the token',
      );
      return ms;
    },

    /** Logins, requests through the HttpClient and logouts. The network is replaced, since it would hide the library's share. */
    async use({ requests, logins }) {
      loginReply ??= await (await fetch('/auth/login', { method: 'POST' })).json();
      const [header, body] = [`Bearer ${loginReply.access_token}`, JSON.stringify(loginReply)];
      window.fetch = async ({ method, headers }) =>
        method === 'POST'
          ? new Response(body, { headers: { 'Content-Type': 'application/json' } })
          : new Response(null, { status: headers.get('Authorization') === header ? 204 : 403 });
      const began = performance.now();
      for (let login = 0; login < logins; login += 1) {
        await library.login();
        for (let call = 0; call < requests / logins; call += 1)
          check((await library.http.fetch('/api/things')).status === 204, 'add the token');
        await library.logout();
        check(!library.isAuthenticated(), 'log out');
        await nextTask();
      }
      return performance.now() - began;
    },
  };
}

/** Hands the benchmarks a library: `isAuthenticated`, `freshToken`, `popup` and `logout`, and for an Aurelia plugin `http` and `login`. */
export function expose(start) {
  window.started = start().then((library) => {
    window.library = library;
    window.loops = loopsOf(library);
  });
}
