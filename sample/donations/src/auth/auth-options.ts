import type { AuthOptions } from 'aurelia-signin';
import { account } from 'aurelia-signin/account';
import { signInAgain } from 'aurelia-signin/again';
import { auth0, oidc } from 'aurelia-signin/oidc';
import { passkeys } from 'aurelia-signin/passkeys';
import type { SiteConfig } from '../site-config';

export function authOptions({ providers, reportsUrl }: SiteConfig): AuthOptions {
  const home = `${location.origin}/`;
  const popup = { redirectUri: `${home}callback.html` };
  const oauth2Popup = { ...popup, pkce: true };
  const redirect = { redirectUri: home, postLogoutRedirectUri: home };

  return {
    features: [
      account({
        twoFactor: true,
        emailLogin: true,
        passwordReset: true,
        emailVerification: true,
        confirmIdentity: true,
        manage: {
          profile: true,
          email: true,
          password: true,
          twoFactor: true,
          passkeys: true,
          sessions: true,
          deleteAccount: true,
        },
      }),
      passkeys(),
      signInAgain(),
    ],
    refreshTokenUrl: '/auth/refresh',
    loadUser: true,
    logoutUrl: '/auth/logout',
    unlinkMethod: 'post',
    forbiddenRoute: '/forbidden',
    allowedOrigins: [new URL(reportsUrl).origin],
    providers: {
      // These get a code in a popup, and our server exchanges it at /auth/{name}.
      local: {
        ...oauth2Popup,
        ...providers.local,
        type: '2.0',
        scope: ['openid', 'profile', 'email'],
        prompt: 'login',
        optionalUrlParams: ['prompt'],
      },
      classic: { ...popup, ...providers.classic, type: '1.0' },
      ...(providers.google && { google: { ...oauth2Popup, ...providers.google } }),
      ...(providers.github && { github: { ...oauth2Popup, ...providers.github } }),
      // These get their tokens straight from the provider.
      direct: oidc({
        ...redirect,
        // What the standard demands for a refresh token.
        scope: 'openid profile email offline_access',
        params: { prompt: 'consent' },
        ...providers.direct,
      }),
      ...(providers.auth0 && { auth0: auth0({ ...redirect, ...providers.auth0 }) }),
    },
  };
}
