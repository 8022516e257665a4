export type { Challenge } from '../../core/base/events.js';
export { Account } from './account.js';
export { account } from './feature.js';
export type { ListedPasskey, ListedSession, Proof } from './manage/options.js';
export type { AccountOptions } from './options.js';
