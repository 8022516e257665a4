// The option `apis`: which address belongs to which API, and what a sign-in must ask for on their behalf.
import { originOf } from '../../core/base/address.js';
import { isDefaultScope, scopesIn, type Target } from '../grant.js';

/** What the token of one API is asked for with. With none of them, the API gets the session's own token. */
export interface ApiOptions {
  scope?: string | string[];
  /** RFC 8707's name of the API. */
  resource?: string;
  /** Auth0's name of the API. */
  audience?: string;
}

export interface Api {
  /** As the option has it. */
  address: string;
  target: Target;
  /** Addresses with the same target have the same name, and so share a token. It is empty for the session's own. */
  name: string;
}

const withSlash = (address: string): string => address.replace(/\/?([?#].*)?$/, '/');

/** Gives the function that finds the API of a request's address: by whole path segments, the longest first. */
export function createApiFinder(apis: Record<string, ApiOptions> = {}): (url: string) => Api | undefined {
  // In Node there is no page that a path could be under.
  const pageAddress = originOf(globalThis.location?.href) ?? 'http://localhost';
  const known = Object.entries(apis)
    .map(([address, { scope, resource, audience }]) => {
      const target = { scope: scopesIn(scope).join(' ') || undefined, resource, audience };
      const prefix = withSlash(new URL(address, pageAddress).href);
      return { address, target, prefix, name: Object.values(target).join(' ').trim() };
    })
    .sort((one, other) => other.prefix.length - one.prefix.length);
  return (url) => known.find(({ prefix }) => withSlash(url).startsWith(prefix));
}

/** The scopes and resources that a sign-in must name for these APIs. Auth0 takes a further audience only with a refresh. */
export function consentFor(apis: ApiOptions[], own: Target): { scopes: string[]; resources: string[] } {
  const named = apis.filter(({ audience }) => !audience || audience === own.audience);
  return {
    scopes: scopesIn(...named.map(({ scope }) => scope)).filter((scope) => !isDefaultScope(scope)),
    resources: scopesIn(...apis.map(({ resource }) => resource)),
  };
}

/** The `scope` of a sign-in that asks for the session's own and for the APIs'. */
export function scopeWithApis(own: string | undefined, apiScopes: string[]): string {
  return scopesIn(own, scopesIn(own).some(isDefaultScope) ? [] : apiScopes).join(' ');
}
