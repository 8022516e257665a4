import { reply } from './fake-backend.js';
import { jwt } from './jwt.js';

/** Makes the fake backend one with single-use refresh tokens. `revoke()` makes it refuse the present access token. */
export function rotatingApi(backend, life = 3600) {
  const api = {
    serial: 0,
    access: null,
    revoke() {
      api.access = null;
    },
  };
  api.issue = (claims) => {
    api.serial += 1;
    api.access = jwt(claims, life);
    return { access_token: api.access, refresh_token: `refresh-${api.serial}` };
  };
  api.refresh = ({ json }) =>
    json.refresh_token === `refresh-${api.serial}` ? api.issue() : reply(400, { error: 'invalid_grant' });
  api.refreshes = () => backend.asked('POST /auth/refresh').length;
  const guarded = ({ headers, text }) =>
    headers.authorization === `Bearer ${api.access}` ? { received: text } : reply(401);
  backend.on('POST /auth/login', () => api.issue());
  backend.on('POST /auth/refresh', api.refresh);
  for (const route of ['GET /api/data', 'POST /api/data', 'GET /auth/me']) backend.on(route, guarded);
  return api;
}

export const renewing = { refreshTokenUrl: '/auth/refresh' };
