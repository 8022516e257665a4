// Checks what the calls that manage an account are given.
import { isObject, valueAt } from '../../../core/base/json.js';
import { check, filledText, isText } from '../../../core/config/checks.js';
import { plainCode } from '../typed-code.js';
import type { GivenProof, ItemId } from './options.js';

/** In an address, one or two dots would name another route. */
export const isId = (id: unknown): boolean => Number.isFinite(id) || (isText(id) && !/^\.\.?$/.test(id));

export function idOf(id: ItemId): ItemId {
  check('The id', id, ['that of a listed item', isId]);
  return id;
}

export function passwordOf(name: string, password: unknown): string {
  check(name, password, filledText);
  return password as string;
}

export function proofOf(proof: unknown): GivenProof {
  if (proof === undefined || proof === null) return {};
  check('The proof', proof, ['{ password } or { code, recovery? }', isObject]);
  const [password, code, recovery] = ['password', 'code', 'recovery'].map((key) => valueAt(proof, key));
  return code === undefined
    ? { password: passwordOf('The password', password) }
    : { code: plainCode(code), recovery: Boolean(recovery) };
}
