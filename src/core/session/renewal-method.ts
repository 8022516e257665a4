import type { CurrentOptions } from '../config/options.js';
import { providerObject } from '../sign-in/provider.js';
import { hasExpired } from './lifetime.js';
import type { SessionRecord } from './record.js';

/** How a session can be renewed, if it can. */
export function renewalMethod(
  record: SessionRecord,
  options: CurrentOptions,
): CurrentOptions['refreshWith'] | 'provider' | undefined {
  if (record.final || !record.accessToken) return undefined;
  if (record.provider) {
    const provider = providerObject(options, record.provider);
    // Without its provider the session is not renewed: its refresh token is not for the app's backend to see.
    if (!provider) return undefined;
    if (provider.renew) return record.refreshToken || provider.restoreWith === 'renew' ? 'provider' : undefined;
  }
  const { refreshTokenUrl, refreshWith } = options;
  return refreshTokenUrl && (refreshWith !== 'refreshToken' || record.refreshToken) ? refreshWith : undefined;
}

/** A session outlives its access token for as long as something else can renew it. */
export function isOver(record: SessionRecord, options: CurrentOptions): boolean {
  return hasExpired(record) && (renewalMethod(record, options) ?? 'accessToken') === 'accessToken';
}
