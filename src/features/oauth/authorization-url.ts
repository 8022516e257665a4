import { AuthError } from '../../core/base/auth-error.js';
import type { ProviderConfig } from './provider-config.js';

export function requireField(config: ProviderConfig, field: 'authorizationEndpoint' | 'clientId'): string {
  const value = config[field];
  if (!value) throw new AuthError('config', `The provider ${config.name} needs ${field}.`);
  return value;
}

/** The values of the URL parameters that the provider's three lists name. */
export function listedParams(config: ProviderConfig): Record<string, unknown> {
  const names = [config.defaultUrlParams, config.requiredUrlParams, config.optionalUrlParams].flatMap(
    (list) => list ?? [],
  );
  return Object.fromEntries(
    names.map((name) => {
      const value = config[name.replace(/[-_:]+(.)/g, (_, letter: string) => letter.toUpperCase())] ?? config[name];
      return [name, typeof value === 'function' ? value() : value];
    }),
  );
}

/** The provider's endpoint with the parameters added, each encoded once. Empty ones are left out. */
export function authorizationUrl(config: ProviderConfig, params: Record<string, unknown>): string {
  const url = new URL(requireField(config, 'authorizationEndpoint'), location.href);
  for (const [name, value] of Object.entries(params)) {
    if (value !== undefined && value !== null && value !== '') url.searchParams.set(name, String(value));
  }
  // Every server reads %20 as a space; not all read + so.
  url.search = url.search.replace(/\+/g, '%20');
  return url.href;
}
