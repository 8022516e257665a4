import { DI, type InterfaceSymbol } from '@aurelia/kernel';
import { AuthApi } from '../core/auth-api.js';
import { AuthError } from '../core/base/auth-error.js';
import type { Config } from '../core/config/config.js';
import type { Core } from '../core/core.js';
import type { CurrentOptions, ShownOptions } from '../features/all-options.js';

/** A key with no default: a service that worked without the registration would leave every route open. */
function serviceKey<Service extends object>(name: string): InterfaceSymbol<Service> {
  return DI.createInterface<Service>(name, (builder) =>
    builder.callback(() => {
      throw new AuthError('config', `${name} is not registered. Add AuthConfiguration to Aurelia.register(...).`);
    }),
  );
}

/** Signs users in and out, and tells who is signed in. */
export type IAuthService = AuthApi;
export const IAuthService = /* @__PURE__ */ serviceKey<IAuthService>('IAuthService');

/** The plugin's options: `configure(options)` changes them at run time, and `current` shows them. */
export type IAuthConfig = Config<CurrentOptions, ShownOptions>;
export const IAuthConfig = /* @__PURE__ */ serviceKey<IAuthConfig>('IAuthConfig');

/** The page to return to, for apps that set it or go there by themselves. */
export interface INextUrl {
  url: string | null;
  clear(): void;
}
export const INextUrl = /* @__PURE__ */ serviceKey<INextUrl>('INextUrl');

/** @internal */
export const ICore = /* @__PURE__ */ serviceKey<Core>('aurelia-signin');

/** @internal */
export class AuthService extends AuthApi {}

/** @internal */
export function nextUrlOf({ returnPage }: Core): INextUrl {
  return {
    get url() {
      return returnPage.get();
    },
    set url(route) {
      returnPage.set(route);
    },
    clear: () => returnPage.set(null),
  };
}
