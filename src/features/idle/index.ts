export { idleLogout } from './feature.js';
export { IdleLogout } from './idle-logout.js';
export type { IdleOptions } from './options.js';
