import type { KernelOptions } from '../config/options.js';
import { isObject, valueAt } from '../base/json.js';
import type { Claims } from '../base/jwt.js';
import { isPromise } from '../base/waiting.js';

/** Who may open a route: the signed-in, the holders of any of some roles, or those whom a function lets in. `false` is open to all, and in the nav only when signed out. */
export type AuthRule = boolean | { roles: string[] } | ((claims: Claims) => boolean);

/** Whom a rule is applied to. */
export interface Visitor {
  authenticated: boolean;
  claims: Claims | null;
}

/** Adapters ask the service and not the session, so that guards and filters follow an app's replacement of it. */
export function visitorOf(auth: { isAuthenticated(): boolean; claims?: Claims | null }): Visitor {
  return { authenticated: auth.isAuthenticated(), claims: auth.claims ?? null };
}

export function hasRole(claims: Claims | null, { rolesClaim }: KernelOptions, wanted: unknown[]): boolean {
  if (!claims) return false;
  const held = [typeof rolesClaim === 'function' ? rolesClaim(claims) : valueAt(claims, rolesClaim)].flat();
  return wanted.some((role) => role !== undefined && held.includes(role));
}

/** The one decision behind the guard and the nav filter. */
export function passes(rule: unknown, { authenticated, claims }: Visitor, options: KernelOptions): boolean {
  if (!rule) return true;
  if (!authenticated) return false;
  if (typeof rule === 'function') {
    const verdict: unknown = rule(claims ?? {});
    // A promise is truthy whatever it will say.
    return Boolean(verdict) && !isPromise(verdict);
  }
  // An object without `roles` is a misspelt rule, and lets nobody in.
  return !isObject(rule) || hasRole(claims, options, [rule.roles].flat());
}
