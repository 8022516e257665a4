// What aurelia-fetch-client has had since 1.4, for apps on an older one.
import { HttpClient } from 'aurelia-fetch-client';

const HOOKS = ['request', 'requestError', 'response', 'responseError'] as const;
let isMended = false;

/** Whether the client has `buildRequest`, and hands itself to its interceptors. Both came in one release. */
export const isRecentClient = (): boolean => 'buildRequest' in HttpClient.prototype;

/** The client with some of its members replaced. What a call writes, such as `isRequesting`, reaches the real one. */
export const clientWith = (client: HttpClient, members: Partial<HttpClient>): HttpClient =>
  new Proxy(client, {
    get: (_client, name) => Reflect.get(Object.hasOwn(members, name) ? members : client, name) as unknown,
  });

function knowing(client: HttpClient, interceptor: object): object {
  const hooks = interceptor as Record<string, ((...args: unknown[]) => unknown) | undefined>;
  return Object.fromEntries(
    HOOKS.map((name) => [name, hooks[name] && ((...args: unknown[]) => hooks[name]?.(...args, client))]),
  );
}

/** Without the client, the token interceptor would not know its base URL, and would keep the token from that origin. */
export function handClientToInterceptors(): void {
  if (isMended || isRecentClient()) return;
  isMended = true;
  const { fetch } = HttpClient.prototype;
  HttpClient.prototype.fetch = function (this: HttpClient, ...args) {
    const interceptors = this.interceptors.map((each) => knowing(this, each));
    return fetch.apply(clientWith(this, { interceptors }), args);
  };
}

/** Known by its settings, since an import of `RetryInterceptor` fails the build of an app whose client has none. */
export const isRetry = (interceptor: object): boolean => 'retryConfig' in interceptor;
