// The browser's prompt for a passkey.
import {
  browserSupportsWebAuthn,
  browserSupportsWebAuthnAutofill,
  type PublicKeyCredentialCreationOptionsJSON,
  type PublicKeyCredentialRequestOptionsJSON,
  startAuthentication,
  startRegistration,
  WebAuthnAbortService,
} from '@simplewebauthn/browser';
import { AuthError } from '../../core/base/auth-error.js';
import { isObject } from '../../core/base/json.js';
import type { Reply } from '../../core/session/tokens.js';
import { withExtensions } from './extensions.js';

export const isSupported = (): boolean => browserSupportsWebAuthn();

export function expectSupport(): void {
  if (isSupported()) return;
  if (globalThis.isSecureContext === false)
    throw new AuthError('insecure_context', 'Passkeys need HTTPS or localhost.');
  throw new AuthError('passkey_unavailable', 'This browser has no passkeys. Passkeys.supported tells beforehand.');
}

const noAutofill = (): AuthError => new AuthError('aborted', 'This browser does not offer passkeys in its autofill.');

export async function expectAutofill(): Promise<void> {
  if (!(await browserSupportsWebAuthnAutofill())) throw noAutofill();
}

/** Backends wrap WebAuthn's options in many ways, but they are always the innermost object with a challenge. */
function findOptions(value: unknown): object | undefined {
  if (!isObject(value)) return undefined;
  return (
    Object.values(value).map(findOptions).find(Boolean) ?? (typeof value.challenge === 'string' ? value : undefined)
  );
}

function optionsIn({ source, body }: Reply): object {
  const options = findOptions(body);
  if (!options) throw new AuthError('config', `The reply from ${source} has no WebAuthn options.`, { body });
  return options;
}

function errorOf(thrown: Error, { source }: Reply, { registers }: { registers: boolean }): AuthError {
  const { name, message } = thrown;
  const details = { body: thrown };
  // Browsers do not tell a cancelled prompt from one that timed out or found no passkey, to keep that private.
  if (name === 'NotAllowedError' || name === 'AbortError')
    return new AuthError('aborted', 'The prompt was cancelled, timed out, or found no passkey.', details);
  if (name === 'InvalidStateError' && registers)
    return new AuthError('passkey_exists', 'This authenticator has a passkey for the account already.', details);
  if (['SecurityError', 'TypeError', 'InvalidCharacterError'].includes(name))
    return new AuthError('config', `The browser refused the options from ${source}: ${message}`, details);
  return new AuthError('passkey_unavailable', `The authenticator failed with ${name}: ${message}`, details);
}

/** The signal of the page's one prompt. The library can only close whichever is open. */
let latest: AbortSignal | undefined;

function closeWith(signal: AbortSignal): void {
  latest = signal;
  const close = (): void => {
    if (latest === signal && signal.aborted) WebAuthnAbortService.cancelCeremony();
  };
  signal.addEventListener('abort', close);
  // For autofill the library opens its request only after this same question, and would miss an abort until then.
  browserSupportsWebAuthnAutofill().then(close, close);
}

/** Asks for a passkey, with the options in a backend's reply. */
export function promptToSignIn(reply: Reply, signal: AbortSignal, { autofill = false }): Promise<object> {
  const options = optionsIn(reply) as PublicKeyCredentialRequestOptionsJSON;
  // The input may be drawn later, or lie in a shadow root where the library does not look.
  const answer = withExtensions(options, (optionsJSON) =>
    startAuthentication({ optionsJSON, useBrowserAutofill: autofill, verifyBrowserAutofillInput: false }),
  );
  closeWith(signal);
  return answer.catch((thrown: Error) => {
    // A browser can claim to have autofill, and then turn the request down.
    throw autofill && thrown.name === 'NotSupportedError' ? noAutofill() : errorOf(thrown, reply, { registers: false });
  });
}

/** Has a passkey made, with the options in a backend's reply. */
export function promptToRegister(reply: Reply, signal: AbortSignal): Promise<object> {
  const options = optionsIn(reply) as PublicKeyCredentialCreationOptionsJSON;
  const answer = withExtensions(options, (optionsJSON) => startRegistration({ optionsJSON }));
  closeWith(signal);
  return answer.catch((thrown: Error) => Promise.reject(errorOf(thrown, reply, { registers: true })));
}
