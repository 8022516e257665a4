import { callback, oneOf, optional, optionalText } from '../../core/config/checks.js';
import type { OptionTable } from '../../core/config/option-table.js';

export interface RenewalOptions {
  refreshTokenUrl: string | null;
  refreshWith: 'refreshToken' | 'accessToken' | 'cookie';
  refreshBody: ((token: string) => object | string | undefined) | null;
  refreshMarginSeconds: number;
}

export function renewalOptions(): OptionTable<RenewalOptions> {
  return {
    refreshTokenUrl: [null, optionalText],
    refreshWith: ['refreshToken', oneOf('refreshToken', 'accessToken', 'cookie')],
    refreshBody: [null, optional(callback)],
    refreshMarginSeconds: [60, ['a number from 0 up', (value) => typeof value === 'number' && value >= 0]],
  };
}
