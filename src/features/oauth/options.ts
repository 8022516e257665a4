import { AuthError } from '../../core/base/auth-error.js';
import type { Log } from '../../core/base/host.js';
import type { JsonObject } from '../../core/base/json.js';
import {
  type Check,
  check,
  either,
  flag,
  isText,
  listOf,
  oneOf,
  optional,
  optionalText,
  text,
  textOrCallback,
} from '../../core/config/checks.js';
import { withoutSecrets } from '../../core/config/config.js';
import type { OptionTable } from '../../core/config/option-table.js';
import { providersCheck } from '../providers/options.js';
import { isProvider, type Provider } from '../providers/provider.js';
import { presets, providerDefaults } from './presets.js';
import type { ProviderConfig } from './provider-config.js';

export interface OAuthOptions {
  withCredentials: boolean;
  providers: Record<string, ProviderConfig | Provider>;
}

/** Fields that aurelia-authentication reads, and this plugin does not. */
const FOREIGN_FIELDS = ['logoutEndpoint', 'postLogoutRedirectUri', 'clientDomain', 'lockOptions'];

function checkConfig(name: string, config: JsonObject): void {
  if (config.oauthType === 'auth0-lock')
    throw new AuthError('config', `${name} asks for Auth0 Lock. Use auth0() from aurelia-signin/oidc.`);
  const names = listOf('strings', isText);
  const version = oneOf('1.0', '2.0', '2');
  const checks: Record<string, Check> = {
    type: version,
    oauthType: version,
    url: optionalText,
    authorizationEndpoint: optionalText,
    responseType: optionalText,
    scope: either(text, names),
    state: textOrCallback,
    nonce: textOrCallback,
    pkce: flag,
    responseParams: names,
    defaultUrlParams: names,
    requiredUrlParams: names,
    optionalUrlParams: names,
  };
  for (const [field, rule] of Object.entries(checks)) check(`${name}.${field}`, config[field], optional(rule));
}

function mergeConfig(name: string, given: ProviderConfig, present: ProviderConfig, log: Log): ProviderConfig {
  const { oauthType, ...fields } = withoutSecrets(given, log);
  if (oauthType) log.warn(`providers.${name}.oauthType is taken as type. Rename it.`);
  for (const field of FOREIGN_FIELDS) {
    if (fields[field])
      log.warn(`providers.${name}.${field} has no effect. oidc() and auth0() from aurelia-signin/oidc do that job.`);
  }
  const type = oauthType ? { type: oauthType as ProviderConfig['type'] } : {};
  const popupOptions = { ...present.popupOptions, ...given.popupOptions };
  return { ...providerDefaults(given.name ?? name), ...present, ...type, ...fields, popupOptions };
}

/** A config's fields are laid over its earlier ones, or its preset's. */
function mergeProviders(
  given: OAuthOptions['providers'],
  present: OAuthOptions['providers'],
  log: Log,
): OAuthOptions['providers'] {
  const merged = Object.entries(given).map(([name, entry]) => {
    if (isProvider(entry) || entry === present[name]) return [name, entry];
    const earlier = Object.hasOwn(present, name) ? present[name] : undefined;
    return [name, mergeConfig(name, entry, earlier && !isProvider(earlier) ? earlier : {}, log)];
  });
  return { ...present, ...Object.fromEntries(merged) };
}

export function oauthOptions(): OptionTable<OAuthOptions> {
  return { withCredentials: [true, flag], providers: [presets(), providersCheck(checkConfig), mergeProviders] };
}
