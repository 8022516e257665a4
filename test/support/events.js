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
  'error',
].map((name) => `auth:${name}`);
