import { type BackendPreset, settingsOf } from './preset.js';

export interface FastApiSettings {
  /** What the path `/token` follows. None by default. */
  prefix?: string;
  /** False if the form's `username` holds the user's address. */
  username?: boolean;
}

/** FastAPI's `OAuth2PasswordRequestForm`, and its strict variant. */
export function fastApi(settings?: FastApiSettings): BackendPreset {
  const { prefix, username } = settingsOf('fastApi', settings, { prefix: '', username: true });
  return {
    options: { loginUrl: `${prefix}/token`, requestFormat: 'form', signupUrl: false, logoutOnInvalidToken: true },
    fields: { [username ? 'username' : 'identifier']: 'username', fixed: { grant_type: 'password' } },
  };
}
