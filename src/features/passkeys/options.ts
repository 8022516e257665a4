import { readObject, stepOr } from '../account/option-readers.js';
import type { Flow } from '../account/protocol.js';
import type { Fields, Step } from '../account/step-options.js';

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

/** The steps of the default protocol, with the app's changes laid over them. */
export function stepsOf(options: PasskeyOptions): Flow<PasskeyOptions> {
  return readObject<Flow<PasskeyOptions>>('passkeys', options, {
    loginOptions: stepOr('/auth/passkeys/login/options', ({ fields }) =>
      Object.keys(fields).length ? fields : undefined,
    ),
    login: stepOr('/auth/passkeys/login', ({ fields, response }) => ({ ...fields, response })),
    registerOptions: stepOr('/auth/passkeys/register/options', () => undefined),
    register: stepOr('/auth/passkeys/register', ({ name, response }) => ({ response, name })),
  });
}
