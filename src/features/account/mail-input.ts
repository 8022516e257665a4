import { toRoute } from '../../core/access/routes.js';
import { isWebAddress } from '../../core/base/address.js';
import type { Core } from '../../core/core.js';
import type { MailInput } from './options.js';
import { withFields } from './step.js';

/** The input of a step that has a mail sent. A `body` that posts it whole posts no `addressOf`. */
export function mailInput({ host }: Core, email: string, fields: unknown): MailInput {
  const addressOf = (route: string): string =>
    isWebAddress(route) ? route : location.origin + host.navigation.addressOf(toRoute(route));
  return Object.defineProperty(withFields({ email }, fields), 'addressOf', { value: addressOf }) as MailInput;
}
