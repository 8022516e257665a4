import { valueAt } from '../../core/base/json.js';
import type { Claims } from '../../core/base/jwt.js';
import { pathsOf } from '../../core/session/identity.js';

/** What the user types at a login. With a form that asks for an address, a username would only be refused. */
export function identifierOf(user: Claims | null, { isUsername }: { isUsername: boolean }): string | undefined {
  const keys = isUsername ? ['username', 'preferred_username', 'unique_name'] : ['email'];
  return pathsOf(keys)
    .map((path) => valueAt(user, path))
    .find((value) => typeof value === 'string');
}
