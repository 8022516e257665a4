import type { Claims } from '../../core/base/jwt.js';
import { either, flag, textOrCallback } from '../../core/config/checks.js';
import type { OptionTable } from '../../core/config/option-table.js';

export interface UserOptions {
  loadUser: boolean | string | ((claims: Claims) => string);
}

export function userOptions(): OptionTable<UserOptions> {
  return { loadUser: [false, either(flag, textOrCallback)] };
}
