import type { Claims } from '../../core/base/jwt.js';
import { either, flag, textOrCallback } from '../../core/config/checks.js';
import type { OptionTable } from '../../core/config/option-table.js';

export interface UserOptions {
  loadUser: boolean | string | ((claims: Claims) => string);
  /** For a backend that answers a dead token with a profile of `null`, in place of a 401. */
  logoutOnEmptyProfile: boolean;
}

export function userOptions(): OptionTable<UserOptions> {
  return { loadUser: [false, either(flag, textOrCallback)], logoutOnEmptyProfile: [false, flag] };
}
