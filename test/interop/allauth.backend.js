import { startAllauth } from './servers/python.js';

export const BY_EMAIL = { ACCOUNT_LOGIN_METHODS: ['email'], ACCOUNT_SIGNUP_FIELDS: ['email*', 'password1*'] };

/** A `start` for a server with these settings. */
export const allauthWith =
  (settings) =>
  async (t, { appOrigin }) => ({ ...(await startAllauth(t, appOrigin, settings)), triesToLock: 5 });

export default {
  name: 'django-allauth',
  page: 'django.md#django-allauth',
  preset: 'allauth()',
  flows: ['signup', 'weakPassword', 'confirm', 'lock', 'user', 'twoFactor', 'recoveryCode', 'reset', 'revocation'],
  says: { taken: false, locked: /^Too many/ },
  start: allauthWith({ ...BY_EMAIL, ACCOUNT_EMAIL_VERIFICATION: 'mandatory' }),
};
