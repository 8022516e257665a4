import { HttpClient, RetryInterceptor } from 'aurelia-fetch-client';
import { install } from '../core/http/fetch-interceptor.js';
import { AuthService } from './auth-service.js';

const JSON_HEADERS = ['Accept', 'Content-Type'];

/** Sets up the shared `HttpClient` to carry the token. */
export class FetchConfig {
  static inject: unknown[] = [HttpClient, AuthService];
  private readonly http: HttpClient;
  private readonly auth: AuthService;

  constructor(http: HttpClient, auth: AuthService) {
    this.http = http;
    this.auth = auth;
  }

  /** Adds the interceptor, and JSON as the default `Accept` and `Content-Type`. The client's own defaults stay. */
  configure(): void {
    this.http.configure((config) => {
      const { defaults, interceptors } = config;
      const own = Object.keys(defaults.headers ?? {}).map((name) => name.toLowerCase());
      const missing = JSON_HEADERS.filter((name) => !own.includes(name.toLowerCase())).map((name) => [
        name,
        'application/json',
      ]);
      defaults.headers = { ...defaults.headers, ...Object.fromEntries(missing) };
      install(interceptors, this.auth.tokenInterceptor, RetryInterceptor);
    });
  }
}
