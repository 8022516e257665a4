import type { HttpClient } from 'aurelia-fetch-client';
import type { AuthApi } from '../core/auth-api.js';
import { JSON_TYPE } from '../core/http/encoding.js';
import { addInterceptor } from '../core/http/interceptor-order.js';
import { clientWith, isRecentClient, isRetry } from './older/fetch-client.js';

/** The client puts its default `Content-Type` over the one that the browser gives a form, which holds the boundary. */
function keepTypeOfForms(http: HttpClient): void {
  const methods = http as Record<'buildRequest' | 'fetch', (input: string, init?: RequestInit) => unknown>;
  const name = isRecentClient() ? 'buildRequest' : 'fetch';
  const build = methods[name];
  methods[name] = (input, init) => {
    const isForm = init?.body instanceof FormData || init?.body instanceof URLSearchParams;
    const { 'Content-Type': type, ...headers } = (http.defaults?.headers ?? {}) as Record<string, string>;
    const client = isForm && type === JSON_TYPE ? clientWith(http, { defaults: { ...http.defaults, headers } }) : http;
    return build.call(client, input, init);
  };
}

export abstract class FetchConfigBase {
  private readonly http: HttpClient;
  private readonly auth: AuthApi;

  constructor(http: HttpClient, auth: AuthApi) {
    this.http = http;
    this.auth = auth;
  }

  /** Adds the interceptor, and JSON as the default `Accept` and `Content-Type`. The client's own defaults stay. */
  configure(): void {
    this.http.configure(({ defaults, interceptors }) => {
      const own = Object.keys(defaults.headers ?? {}).map((name) => name.toLowerCase());
      if (!own.includes('accept')) defaults.headers = { ...defaults.headers, Accept: JSON_TYPE };
      if (!own.includes('content-type')) {
        defaults.headers = { ...defaults.headers, 'Content-Type': JSON_TYPE };
        keepTypeOfForms(this.http);
      }
      addInterceptor(interceptors, this.auth.tokenInterceptor, isRetry);
    });
  }
}
