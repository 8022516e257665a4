import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { Account, type AccountParts } from './account.js';
import { createChallenges } from './challenges.js';
import { createSubmitOnce } from './double-submit.js';
import { type AccountOptions, type Flows, flowsOf } from './options.js';
import { stopAtChallenge } from './two-factor.js';

export interface AccountOffer extends Hooks, AccountParts {
  service(): Account;
  /** Which flows are on. */
  flows: Record<keyof AccountOptions, boolean>;
  /** Whether the app has said how to send a second factor's code. An authenticator app needs none sent. */
  sendsCodes: boolean;
}

function install(core: Core, flows: Flows): AccountOffer {
  const { twoFactor, emailLogin, passwordReset, emailVerification } = flows;
  const service = (): Account => core.host.resolve(Account) as Account;
  const challenges = createChallenges(core, (challenge) => (service().challenge = challenge));
  return {
    service,
    flows: {
      twoFactor: Boolean(twoFactor),
      emailLogin: Boolean(emailLogin),
      passwordReset: Boolean(passwordReset),
      emailVerification: Boolean(emailVerification),
    },
    sendsCodes: Boolean(twoFactor?.send),
    parts: { core, flows, challenges },
    submitOnce: createSubmitOnce(() => [challenges.signal(), core.signInOrder.signal()]),
    signInReply: twoFactor && stopAtChallenge(core, challenges, twoFactor),
  };
}

/** Turns on the given flows of the `Account` service. */
export function account(options: AccountOptions): Feature {
  const flows = flowsOf(options);
  const definition: FeatureDefinition = { feature: 'account', install: (core) => install(core, flows) };
  return definition;
}
