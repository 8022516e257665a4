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
  'error',
].map((name) => `auth:${name}`);
