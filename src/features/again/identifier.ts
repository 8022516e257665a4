import { valueAt } from '../../core/base/json.js';
import type { Claims } from '../../core/base/jwt.js';

/** What the user types at a login. With a form that asks for an address, a username would only be refused. */
export function identifierOf(user: Claims | null, { isUsername }: { isUsername: boolean }): string | undefined {
  const keys = isUsername ? ['username', 'preferred_username', 'unique_name'] : ['email'];
  return ['user.', 'data.user.', '', 'data.']
    .flatMap((holder) => keys.map((key) => valueAt(user, holder + key)))
    .find((value) => typeof value === 'string');
}
