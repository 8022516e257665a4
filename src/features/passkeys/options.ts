import { checkKeys, checkStep, type Fields, type Step } from '../account/step-options.js';

/** What the step after a prompt is given. */
interface Answered {
  /** The authenticator's answer: a `PublicKeyCredential` as JSON. */
  response: object;
  /** The body of the reply that brought WebAuthn's options. */
  replies: { options: Fields };
}

/** How the backend differs from the default protocol. */
export interface PasskeyOptions {
  loginOptions?: Step<{ fields: Fields }>;
  login?: Step<Answered & { fields: Fields }>;
  registerOptions?: Step<{ name?: string }>;
  register?: Step<Answered & { name?: string }>;
}

export function checkOptions(options: PasskeyOptions): void {
  const steps = { loginOptions: checkStep, login: checkStep, registerOptions: checkStep, register: checkStep };
  checkKeys('passkeys', options, steps);
}
