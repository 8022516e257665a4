// What a lean entry has in place of each standard feature, until the app lists the real one of the same name.
import { missingFeature } from '../core/base/auth-error.js';
import type { OptionRule } from '../core/config/option-table.js';
import type { Feature } from '../core/config/options.js';
import type { FeatureDefinition } from '../core/core.js';
import type { Hooks, ServiceCalls } from '../core/hooks.js';

interface Placeholder {
  /** What to add, if that is not the function of the feature's name. */
  add?: string;
  options?: string[];
  call?: keyof ServiceCalls;
  hooks?: Hooks;
}

/** Values that ask for nothing, as a config that is shared with an app on the main entry may hold them. */
const HARMLESS: unknown[] = [null, false, 'token', 'browser', 'refreshToken'];

function placeholder(
  feature: string,
  { add = `${feature}()`, options = [], call, hooks }: Placeholder,
): FeatureDefinition {
  const refuse = (subject: string): never => {
    throw missingFeature(subject, add);
  };
  const ruleOf = (name: string): OptionRule => [
    undefined,
    [add, (value) => HARMLESS.includes(value) || refuse(`The option ${name}`)],
  ];
  return {
    feature,
    first: true,
    isPlaceholder: true,
    options: () => Object.fromEntries(options.map((name) => [name, ruleOf(name)])),
    install: () => ({ ...hooks, calls: call && { [call]: async () => refuse(`${call}()`) } }),
  };
}

export function placeholders(): Feature[] {
  const providers = placeholder('providers', {
    add: 'popups() or redirects()',
    options: ['providers'],
    call: 'authenticate',
    // A provider's refresh token, stored by an earlier build of the app, is not for the app's backend to see.
    hooks: { keeper: (record, base) => (record?.provider ? { ...base, renewal: undefined } : base) },
  });
  return [
    placeholder('renewal', {
      options: ['refreshTokenUrl', 'refreshWith', 'refreshBody', 'refreshMarginSeconds'],
      call: 'updateToken',
    }),
    placeholder('cookieSession', {
      options: ['session', 'csrf', 'loginPageUrl', 'logoutPageUrl'],
      call: 'visitLoginPage',
    }),
    providers,
    placeholder('oauth', { options: ['withCredentials'] }),
    placeholder('popups', { options: ['platform'] }),
    placeholder('redirects', { call: 'handleAuthentication' }),
    placeholder('userProfile', { options: ['loadUser', 'logoutOnEmptyProfile'] }),
  ];
}
