export const EVENTS = [
  'login',
  'signup',
  'authenticate',
  'unlink',
  'challenge',
  'logout',
  'change',
  'refresh',
  'expired',
  'idle',
  'step-up',
  'error',
].map((name) => `auth:${name}`);
