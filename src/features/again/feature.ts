import { AuthError } from '../../core/base/auth-error.js';
import { check, flag } from '../../core/config/checks.js';
import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import { ACCOUNT } from '../account/key.js';
import { COOKIE_SESSION } from '../cookie-session/key.js';
import { type AgainOffer, SIGN_IN_AGAIN } from './key.js';
import { openLoginPopup, returnFromLoginPage } from './login-popup.js';
import type { SignInAgainOptions } from './options.js';
import { createPrompts } from './prompts.js';

function install(core: Core, options: SignInAgainOptions): AgainOffer {
  const prompts = createPrompts(core, options);
  const { current, hooks } = prompts;
  let isConfirming = false;

  const asksPasswordAlone = (): boolean =>
    current()?.pending.reason === 'confirm' && Boolean(core.feature(ACCOUNT)?.confirmsIdentity());

  async function confirm(password: string): Promise<unknown> {
    const prompt = current();
    if (prompt && asksPasswordAlone()) {
      isConfirming = true;
      const confirming = core.feature(ACCOUNT)?.confirmIdentity(password, prompt.life.signal);
      const body = await confirming?.finally(() => (isConfirming = false));
      if (prompt === current()) prompts.meet({ isProved: true });
      return body;
    }
    const identifier = prompt?.pending.identifier;
    if (!identifier) throw new AuthError('config', 'confirm needs a pending prompt with an identifier. Call login.');
    const fields = core.options.backend?.fields ?? {};
    const who = fields.identifier || fields.username || fields.email || 'email';
    const remember = fields.remember && { [fields.remember]: prompt.remember };
    const body = { [who]: identifier, [fields.password || 'password']: password, ...remember };
    const credentials = { ...fields.fixed, ...(fields.root ? { [fields.root]: body } : body) };
    return core.submitCredentials('login', credentials, { signal: prompt.life.signal });
  }

  return {
    ...prompts,
    ...hooks,
    confirm,
    asksPasswordAlone,
    start: (overdue) => hooks.start?.(overdue) ?? returnFromLoginPage(core),
    reply(_reply, request, { record }, reason) {
      // The answer to the prompt must not wait for itself.
      if (reason !== 'confirm_identity' || (isConfirming && request.sender !== 'app')) return undefined;
      // Or else a provider would wave the user through.
      prompts.demand(request, { reason: 'confirm', ...(record.provider && { params: { max_age: '0' } }) });
      return undefined;
    },
    calls: {
      get visitLoginPage() {
        const prompt = core.feature(COOKIE_SESSION) && current();
        return prompt && (() => openLoginPopup(core, prompts, prompt));
      },
    },
  };
}

/** Keeps the page and its requests when the session ends, until their user is back. It turns on the `SignInAgain` service. */
export function signInAgain(options?: SignInAgainOptions): Feature {
  const { afterIdle = false, ownDialog = false } = { ...options };
  for (const [name, value] of Object.entries({ afterIdle, ownDialog })) check(`signInAgain's ${name}`, value, flag);
  const definition: FeatureDefinition = {
    feature: SIGN_IN_AGAIN,
    first: true,
    install: (core) => install(core, { afterIdle, ownDialog }),
  };
  return definition;
}
