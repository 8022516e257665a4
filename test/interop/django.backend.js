import { recipe } from '../backends/manual.js';
import { startPython } from './servers/python.js';

const NO_ACTIVE_ACCOUNT = /^No active account/;

/** A `start` for a server with these settings. */
export const djangoWith =
  (settings) =>
  (t, { appOrigin }) =>
    startPython(t, 'django_site.py', { appOrigin, ...settings });

export const djoser = {
  name: 'djoser',
  page: 'django.md#djoser',
  preset: 'djoser({ emailVerification: true })',
  flows: ['signup', 'weakPassword', 'confirm', 'resend', 'user', 'renewal', 'reset', 'changePassword', 'deleteAccount'],
  says: { wrongLogin: NO_ACTIVE_ACCOUNT, unverified: NO_ACTIVE_ACCOUNT },
  start: djangoWith({ djoser: { SEND_ACTIVATION_EMAIL: true } }),
};

export const simpleJwt = {
  name: 'Simple JWT',
  page: 'django.md#simple-jwt',
  preset: 'simpleJwt({ blacklist: true })',
  flows: ['renewal', 'revocation'],
  start: djangoWith({ simpleJwt: { ROTATE_REFRESH_TOKENS: true, BLACKLIST_AFTER_ROTATION: true } }),
};

export const drfTokens = {
  ...recipe('django.md', 'DRF tokens'),
  flows: [],
  says: { wrongLogin: /^Unable to log in/ },
  start: djangoWith({ authenticationClasses: ['rest_framework.authentication.TokenAuthentication'] }),
};

export default [djoser, simpleJwt, drfTokens];
