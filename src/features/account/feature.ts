import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import { Account, type AccountParts } from './account.js';
import { createChallenges } from './challenges.js';
import { createSubmitOnce } from './double-submit.js';
import type { AccountOptions, TwoFactorOptions } from './options.js';
import { flowsOf } from './protocol.js';
import { stopAtChallenge } from './two-factor.js';

export interface AccountOffer extends Hooks, AccountParts {
  service(): Account;
  /** Whether the app has said how to send a second factor's code. An authenticator app needs none sent. */
  sendsCodes: boolean;
}

/** Turns on the given flows of the `Account` service. */
export function account(options: AccountOptions): Feature {
  const flows = flowsOf(options);

  function install(core: Core): AccountOffer {
    const service = (): Account => core.host.resolve(Account) as Account;
    const challenges = createChallenges(core, (challenge) => (service().challenge = challenge));
    return {
      core,
      flows,
      challenges,
      service,
      sendsCodes: Boolean((options.twoFactor as TwoFactorOptions | undefined)?.send),
      submitOnce: createSubmitOnce(() => [challenges.signal(), core.signInOrder.signal()]),
      signInReply: flows.twoFactor && stopAtChallenge(core, challenges, flows.twoFactor),
    };
  }

  const definition: FeatureDefinition = { feature: 'account', install };
  return definition;
}
