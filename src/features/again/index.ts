export { signInAgain } from './feature.js';
export type { SignInAgainOptions } from './options.js';
export { type PendingSignIn, SignInAgain } from './sign-in-again.js';
