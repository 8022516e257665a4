import { startAspNet } from './servers/aspnet.js';

const FLOWS = [
  'signup',
  'weakPassword',
  'lock',
  'user',
  'twoFactor',
  'recoveryCode',
  'reset',
  'changeEmail',
  'changePassword',
  'setUpFactor',
];

export const bearer = {
  name: 'ASP.NET Core Identity',
  page: 'aspnet.md#aspnet-core-identity',
  preset: 'aspNetIdentity({ emailVerification: true })',
  flows: [...FLOWS, 'confirm', 'resend', 'renewal'],
  start: async (t, { appOrigin }) => ({
    ...(await startAspNet(t, { appOrigin, confirms: true })),
    triesToLock: 5,
    endsAtChange: true,
  }),
};

export const cookies = {
  ...bearer,
  name: 'ASP.NET Core Identity with cookies',
  preset: 'aspNetIdentity({ cookies: true })',
  flows: FLOWS,
  start: async (t, { appOrigin }) => ({ ...(await startAspNet(t, { appOrigin })), triesToLock: 5 }),
};

export default [bearer, cookies];
