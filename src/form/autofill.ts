import { type AuthError, toAuthError } from '../core/base/auth-error.js';
import type { Core } from '../core/core.js';
import type { LoginOptions } from '../core/sign-in/sign-in.js';
import { offersOf } from './offers.js';

export interface AutofillParts {
  form: HTMLFormElement;
  /** Its signal aborts when the step is left. */
  options: LoginOptions & { signal: AbortSignal };
  onSignedIn(): void;
  /** The user knows nothing of a failure before a passkey is picked. */
  onFailure(error: AuthError, how: { wasPicked: boolean }): void;
}

/** Offers passkeys in the browser's autofill, if the step has an input for that. */
export async function offerPasskeys(core: Core, parts: AutofillParts): Promise<void> {
  const { form, options } = parts;
  const { passkeys } = offersOf(core);
  const input = form.querySelector<HTMLElement>('[autocomplete~=webauthn]');
  if (!passkeys || !input || options.signal.aborted) return;
  input.onfocus = input.onpointerdown = null;
  // It counts as a sign-in once a passkey is picked.
  const picked = core.signInOrder.signal();
  try {
    await passkeys.signIn({ ...options, autofill: true });
    if (!options.signal.aborted) parts.onSignedIn();
  } catch (thrown) {
    const error = toAuthError(thrown);
    const wasPicked = picked.aborted && !options.signal.aborted;
    parts.onFailure(error, { wasPicked });
    // Not at once, since a password manager that answers by itself would be refused without end.
    if (wasPicked) input.onfocus = input.onpointerdown = () => void offerPasskeys(core, parts);
  }
}
