import type { CurrentOptions } from './options.js';
import { presets } from './presets.js';

export function defaults(): CurrentOptions {
  return {
    baseUrl: '/',
    loginUrl: '/auth/login',
    signupUrl: '/auth/signup',
    profileUrl: '/auth/me',
    unlinkUrl: '/auth/unlink/',
    unlinkMethod: 'get',
    logoutUrl: null,
    logoutMethod: 'post',
    requestFormat: 'json',
    withCredentials: true,
    requestTimeoutSeconds: 30,
    signInTimeoutSeconds: 600,

    tokenRoot: false,
    responseTokenProp: 'access_token',
    responseIdTokenProp: 'id_token',
    responseRefreshTokenProp: 'refresh_token',
    responseExpiresInProp: 'expires_in',

    loginOnSignup: true,
    loginRoute: '/login',
    signupRoute: '/signup',
    forbiddenRoute: null,
    loginRedirect: '#/',
    logoutRedirect: '#/',
    signupRedirect: '#/login',
    rolesClaim: 'roles',

    httpInterceptor: true,
    authHeader: 'Authorization',
    authToken: 'Bearer',
    allowedOrigins: null,
    csrf: null,

    session: 'token',
    storage: 'localStorage',
    tokenPrefix: 'aurelia',
    tokenName: 'token',
    idTokenName: 'id_token',
    refreshTokenUrl: null,
    refreshWith: 'refreshToken',
    refreshBody: null,
    refreshMarginSeconds: 60,
    logoutOnInvalidToken: false,

    platform: 'browser',
    providers: presets(),
  };
}
