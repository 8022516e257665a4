export { passkeys } from './feature.js';
export type { PasskeyOptions } from './options.js';
export { Passkeys } from './passkeys.js';
