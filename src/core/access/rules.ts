import type { Level } from '../base/host.js';
import { isObject, valueAt } from '../base/json.js';
import type { AuthUser } from '../base/jwt.js';
import { isPromise } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import { warnOfHeld, warnOfShape } from './rule-mistakes.js';

/** A signed-in user must meet each key that is given. */
export interface RuleParts {
  /** Any of these. */
  roles?: string[];
  /** All of these. */
  permissions?: string[];
  /** Asked by the guard alone, with the path parameters of the route that has the rule. */
  when?(user: AuthUser, params: Record<string, string | undefined>): boolean | Promise<boolean>;
}

/** Who may open a route: the signed-in, those who meet its parts, or those whom a function lets in. `false` is open to all, and in the nav only when signed out. */
export type AuthRule = boolean | { roles: string[] } | RuleParts | ((user: AuthUser) => boolean);

/** Whom a rule is applied to. */
export interface Visitor {
  authenticated: boolean;
  user: AuthUser | null;
}

interface Service {
  isAuthenticated(): boolean;
  user?: AuthUser | null;
  claims?: AuthUser | null;
}

/** Adapters ask the service and not the session, so that guards and filters follow an app's replacement of it. */
export function visitorOf(auth: Service): Visitor {
  return { authenticated: auth.isAuthenticated(), user: auth.user ?? auth.claims ?? null };
}

export const isGated = (levels: Level[]): boolean => levels.some(({ rule }) => rule);

/** Whether a rule asks more than if somebody is signed in. */
export const readsUser = (rule: unknown): boolean => Boolean(rule) && rule !== true;

function heldBy(context: Context, user: AuthUser | null, option: 'rolesClaim' | 'permissionsClaim'): unknown[] {
  // An app's function need not expect an empty user.
  if (!user || Object.values(user).every((value) => value === undefined)) {
    context.warn('A rule asks for roles or permissions, but nothing is known of the user. Set loadUser: true.');
    return [];
  }
  const claim = context.options[option];
  const held = typeof claim === 'function' ? claim(user) : valueAt(user, claim);
  warnOfHeld(context, user, option, held);
  return [held].flat();
}

export function hasRole(context: Context, user: AuthUser | null, wanted: unknown[]): boolean {
  const held = heldBy(context, user, 'rolesClaim');
  return wanted.some((role) => role !== undefined && held.includes(role));
}

export function hasPermission(context: Context, user: AuthUser | null, wanted: unknown[]): boolean {
  const held = heldBy(context, user, 'permissionsClaim').flatMap((each) =>
    typeof each === 'string' ? [each, ...each.split(' ')] : [each],
  );
  return wanted.length > 0 && wanted.every((name) => Boolean(name) && held.includes(name));
}

/** The one decision behind the guard and the views. A rule's `when` is left to the guard. */
export function passes(context: Context, rule: unknown, { authenticated, user }: Visitor): boolean {
  if (!rule) return true;
  warnOfShape(context, rule);
  if (!authenticated) return false;
  if (typeof rule === 'function') {
    const verdict: unknown = rule(user ?? {});
    // A promise is truthy whatever it will say.
    if (isPromise(verdict)) context.warn('A rule that returns a promise lets nobody in. Write it as { when: rule }.');
    return Boolean(verdict) && !isPromise(verdict);
  }
  if (!isObject(rule)) return true;
  const { roles, permissions, when } = rule;
  if ('roles' in rule && !hasRole(context, user, [roles].flat())) return false;
  if ('permissions' in rule && !hasPermission(context, user, [permissions].flat())) return false;
  // An object with none of the three keys is a misspelt rule, and lets nobody in.
  return 'when' in rule ? typeof when === 'function' : 'roles' in rule || 'permissions' in rule;
}
