import { userProfile } from '../features/user/index.js';
import { type BackendPreset, settingsOf } from './preset.js';

export interface FeathersSettings {
  /** What the server's paths begin with. None by default. */
  prefix?: string;
}

/** Feathers with its local and JWT strategies. */
export function feathers(settings?: FeathersSettings): BackendPreset {
  const { prefix } = settingsOf('feathers', settings, { prefix: '' });
  return {
    options: {
      loginUrl: `${prefix}/authentication`,
      responseTokenProp: 'accessToken',
      signupUrl: `${prefix}/users`,
      loginOnSignup: false,
      logoutUrl: `${prefix}/authentication`,
      logoutMethod: 'delete',
      logoutOnInvalidToken: true,
      loadUser: (claims) => `${prefix}/users/${encodeURIComponent(String(claims?.sub))}`,
      readFailure: ({ message }: { message?: string }) =>
        message === 'Invalid login' && { reason: 'wrong_credentials' },
    },
    features: [userProfile()],
    fields: { fixed: { strategy: 'local' }, displayName: false },
  };
}
