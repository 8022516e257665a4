import { startAllauth } from './servers/python.js';

export const BY_EMAIL = { ACCOUNT_LOGIN_METHODS: ['email'], ACCOUNT_SIGNUP_FIELDS: ['email*', 'password1*'] };

/** A `start` for a server with these settings. */
export const allauthWith =
  (settings) =>
  async (t, { appOrigin }) => ({ ...(await startAllauth(t, appOrigin, settings)), triesToLock: 5 });

export const FLOWS = [
  'signup',
  'weakPassword',
  'lock',
  'user',
  'twoFactor',
  'recoveryCode',
  'reset',
  'revocation',
  'changePassword',
];

export default {
  name: 'django-allauth',
  page: 'django.md#django-allauth',
  preset: 'allauth({ changeEmail: true, twoFactor: true, passkeys: true, sessions: true })',
  flows: [...FLOWS, 'confirm', 'changeEmail', 'setUpFactor', 'passkeys', 'sessions'],
  says: { taken: false, locked: /^Too many/ },
  start: allauthWith({
    ...BY_EMAIL,
    ACCOUNT_EMAIL_VERIFICATION: 'mandatory',
    ACCOUNT_CHANGE_EMAIL: true,
    MFA_SUPPORTED_TYPES: ['totp', 'recovery_codes', 'webauthn'],
    MFA_PASSKEY_LOGIN_ENABLED: true,
    MFA_WEBAUTHN_ALLOW_INSECURE_ORIGIN: true,
  }),
};
