// A rule that is written wrongly, or reads the wrong key, would only refuse in silence.
import { isObject, pathsTo } from '../base/json.js';
import type { AuthUser } from '../base/jwt.js';
import type { Context } from '../config/context.js';

const RULE_KEYS = ['roles', 'permissions', 'when'];

const USUAL_KEYS = { rolesClaim: /(role|group)s?$/i, permissionsClaim: /(permissions?|^scopes?|^scp)$/i };

export function warnOfShape({ warn }: Context, rule: unknown): void {
  if (isObject(rule)) {
    const unknown = Object.keys(rule).find((key) => !RULE_KEYS.includes(key));
    if (unknown) warn(`A rule has the unknown key ${unknown}. A rule's keys are: ${RULE_KEYS.join(', ')}.`);
    if ('when' in rule && typeof rule.when !== 'function') warn("A rule's when must be a function.");
  } else if (Array.isArray(rule) || (typeof rule === 'string' && rule !== 'true')) {
    warn(`The rule ${JSON.stringify(rule)} lets in anybody who is signed in. For roles, write { roles: [...] }.`);
  }
}

/** `held` is what the option has found in the user. */
export function warnOfHeld({ warn }: Context, user: AuthUser, option: keyof typeof USUAL_KEYS, held: unknown): void {
  const [usual] = held === undefined ? pathsTo(user, USUAL_KEYS[option]) : [];
  const wrapper = /^(data\.user|user|data)(?=\.)/.exec(usual ?? '')?.[0];
  const orUnwrap = wrapper
    ? ` If the profile has the whole user there, set responseUserProp: '${wrapper}' instead.`
    : '';
  if (usual)
    warn(
      `${option} finds nothing in the user, who has ${usual}. Set ${option}: '${usual}' if that is meant.${orUnwrap}`,
    );
  if ([held].flat().some(isObject)) warn(`${option} finds objects. Make it a function that gives their names.`);
}
