// The three ways in which the app's backend renews a token.
import { sleep } from '../../core/base/waiting.js';
import type { Core } from '../../core/core.js';
import type { Call } from '../../core/http/backend.js';
import type { Keeper, Renewal } from '../../core/session/keeper.js';
import type { SessionRecord } from '../../core/session/record.js';
import { storedValue } from '../../core/session/storage-keys.js';
import { warnOfMissedRefreshToken } from '../../core/session/token-mistakes.js';
import { type Credentials, tokensIn } from '../../core/session/tokens.js';
import { logOutAtBackend, refreshTokenBody } from '../../core/sign-in/plain-keeper.js';
import { type CookieLogout, loggedOut } from './cookie-logout.js';
import type { RenewalOptions } from './options.js';

/** How long a refresh whose page was left gets to deliver its rotated cookie, before the next one is sent. */
const ABANDONED_REFRESH_MS = 2000;

type BackendKeeper = (
  core: Core<RenewalOptions>,
  record: SessionRecord | null,
  base: Keeper,
  logout: CookieLogout,
) => Keeper;

/** What names the session to the refresh and logout endpoints. It is built at use, since the app's function may throw. */
type BodyOf = () => object | string | undefined;

function refreshAtBackend(
  { options, backend }: Core<RenewalOptions>,
  record: SessionRecord | null,
  base: Keeper,
  body: BodyOf,
  call?: Call,
): Renewal | undefined {
  const { refreshTokenUrl: url, requestFormat: format } = options;
  if (!url || record?.final) return undefined;
  return {
    source: url.replace(/[?#].*/, ''),
    timeoutAdvice:
      'An interceptor on the shared client must not await getFreshToken(): the refresh would wait for itself.',
    async request(signal) {
      const reply = await backend.call(url, { ...call, method: 'POST', body: body(), format, signal, unlimited: true });
      // A restore has no earlier token that would tell the issuer's clock.
      return record ? tokensIn(reply, options) : base.read(reply, signal);
    },
  };
}

const refreshTokenKeeper: BackendKeeper = (core, record, base) => {
  const token = record?.refreshToken;
  const read: Keeper['read'] = async (reply, signal) => {
    const tokens = await base.read(reply, signal);
    if (core.options.refreshTokenUrl && !tokens.refreshToken) warnOfMissedRefreshToken(core, reply.body);
    return tokens;
  };
  if (!token) return { ...base, read };
  const body: BodyOf = () => (core.options.refreshBody ?? refreshTokenBody)(token);
  return {
    ...base,
    renewal: refreshAtBackend(core, record, base, body),
    signOut: async () => logOutAtBackend(core, record, body()),
  };
};

const slidingTokenKeeper: BackendKeeper = (core, record, base) => {
  const token = record?.accessToken;
  if (!token) return base;
  const { refreshBody } = core.options;
  const body: BodyOf = () => (refreshBody ? refreshBody(token) : { token });
  const renewal = refreshAtBackend(core, record, base, body, { token });
  return {
    ...base,
    renewal: renewal && { ...renewal, needsLiveToken: true },
    signOut: async () => logOutAtBackend(core, record, body()),
  };
};

/** Keeps the next page from sending the old cookie while the reply to this page's refresh is still on its way. */
async function acrossPages({ options }: Core, refresh: () => Promise<Credentials>): Promise<Credentials> {
  const abandonedAt = storedValue(options, 'abandoned');
  const waitMs = Number(abandonedAt.get()) + ABANDONED_REFRESH_MS - Date.now();
  if (waitMs > 0) await sleep(Math.min(waitMs, ABANDONED_REFRESH_MS));
  abandonedAt.set();
  const onLeaving = (): boolean => abandonedAt.set(String(Date.now()));
  globalThis.addEventListener?.('pagehide', onLeaving);
  return refresh().finally(() => globalThis.removeEventListener?.('pagehide', onLeaving));
}

const refreshCookieKeeper: BackendKeeper = (core, record, base, logout) => {
  const { options } = core;
  const body: BodyOf = () => options.refreshBody?.('');
  const restores = options.storage === 'memory' && Boolean(options.refreshTokenUrl);

  async function tellServer(): Promise<void> {
    if (restores) logout.setPending(record);
    await logOutAtBackend(core, record, body());
    if (restores && options.logoutUrl) logout.clearPending();
  }

  const signOut = (): Promise<void> => logout.run(tellServer);
  const keeper: Keeper = { ...base, scope: 'browser', signOut, beforeSignIn: logout.finished };
  // Without keepalive, leaving the page would drop the reply and the rotated cookie in it.
  const renewal = refreshAtBackend(core, record, base, body, { keepalive: true });
  if (!renewal || !(record || restores)) return keeper;

  const request = async (signal: AbortSignal): Promise<Credentials> => {
    if (record || !logout.isPending()) return acrossPages(core, () => renewal.request(signal));
    await signOut();
    throw loggedOut();
  };
  return { ...keeper, renewal: { ...renewal, byCookie: true, request } };
};

export const BACKEND_KEEPERS: Record<RenewalOptions['refreshWith'], BackendKeeper> = {
  refreshToken: refreshTokenKeeper,
  accessToken: slidingTokenKeeper,
  cookie: refreshCookieKeeper,
};
