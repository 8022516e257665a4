export const EVENTS = [
  'login',
  'signup',
  'authenticate',
  'unlink',
  'logout',
  'change',
  'refresh',
  'expired',
  'error',
].map((name) => `auth:${name}`);
