import { AppLink } from '../../core/app-link.js';
import { check, optionalText } from '../../core/config/checks.js';
import type { Ceremonies, PasskeySignInOptions } from './ceremonies.js';
import { isSupported } from './prompt.js';

/** Signs in with a passkey, and adds one to the signed-in account. Each call resolves with the last reply's body. */
export class Passkeys {
  static inject: unknown[] = [AppLink];
  /** Whether this browser has passkeys. */
  readonly supported: boolean = isSupported();
  private readonly link: AppLink;

  /** @internal */
  constructor(link: AppLink) {
    this.link = link;
  }

  signIn<Body = unknown>(options?: PasskeySignInOptions | null): Promise<Body> {
    return this.link.run('passkeys', (ceremonies: Ceremonies) => ceremonies.signIn(options ?? {}));
  }

  /** `name` tells the passkey from the user's others. */
  register<Body = unknown>(name?: string, options?: { signal?: AbortSignal } | null): Promise<Body> {
    return this.link.run('passkeys', (ceremonies: Ceremonies) => {
      check("A passkey's name", name, optionalText);
      return ceremonies.register(name || undefined, options?.signal);
    });
  }
}
