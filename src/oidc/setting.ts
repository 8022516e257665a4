import type { Core } from '../core/core.js';
import type { OidcOptions } from './options.js';

/** What one OpenID provider has before its protocol is loaded. */
export interface Setting {
  options: OidcOptions;
  /** A provider is made before its app, and gets these once it is among that app's `providers`. */
  installed(): Installed | undefined;
}

export interface Installed {
  app: Core;
  dpop: Binding;
  stepUp: { begun(params: Record<string, string>): void };
  takeSignOnTurn?(): boolean;
}

/** What requests to the provider need of DPoP's keys. */
export interface Binding {
  /** Keeps the key of a sign-in that begins. */
  keep(keyId: string, pair: CryptoKeyPair): Promise<void>;
  /** Rejects if the key is lost, and ends its session. */
  pairOf(keyId: string): Promise<CryptoKeyPair>;
  /** Deletes the key of a session that has ended. */
  forget(keyId: string): Promise<void>;
}
