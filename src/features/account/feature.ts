import { isObject } from '../../core/base/json.js';
import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import { Account } from './account.js';
import { createChallenges } from './challenges.js';
import { createSubmitOnce } from './double-submit.js';
import { ACCOUNT, type AccountOffer } from './key.js';
import { createManager } from './manage/manager.js';
import type { AccountOptions, TwoFactorOptions } from './options.js';
import { laidOver, overPreset } from './over-preset.js';
import { flowsOf } from './protocol.js';
import { methodsOf, stopAtChallenge } from './two-factor.js';

/** The app wins over a preset flow by flow, and in `manage` part by part. */
function joined(preset: AccountOptions | undefined, own: AccountOptions): AccountOptions {
  const manage = preset?.manage && isObject(own.manage) && { manage: laidOver(preset.manage, own.manage) };
  return { ...laidOver(preset, own), ...manage };
}

/** Turns on the given flows of the `Account` service. */
export function account(options: AccountOptions): Feature {
  const flows = flowsOf(options);

  function install(core: Core): AccountOffer {
    const service = (): Account => core.host.resolve(Account) as Account;
    const challenges = createChallenges(core, (challenge) => (service().challenge = challenge));
    return {
      ...createManager(core, flows.manage, flows.confirmIdentity),
      core,
      flows,
      challenges,
      service,
      sendsCodes: Boolean((options.twoFactor as TwoFactorOptions | undefined)?.send),
      methods: () => methodsOf(challenges.current(), flows.twoFactor),
      submitOnce: createSubmitOnce(() => [challenges.signal(), core.signInOrder.signal()]),
      signInReply: flows.twoFactor && stopAtChallenge(core, challenges, flows.twoFactor),
    };
  }

  const definition: FeatureDefinition = {
    feature: ACCOUNT,
    install,
    ...overPreset(options, (preset) => account(joined(preset, options))),
  };
  return definition;
}
