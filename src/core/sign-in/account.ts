import { type Guard, type Redirect, targetOf } from '../access/guard.js';
import { isWebAddress } from '../access/routes.js';
import { AuthError } from '../auth-error.js';
import type { Context } from '../context.js';
import type { Backend, Call } from '../http/backend.js';
import type { AsUser } from '../http/user-calls.js';
import { isObject } from '../json.js';
import { randomText } from '../random.js';
import { hasExpired } from '../session/lifetime.js';
import { claimsOf, foundRecord, renewedRecord } from '../session/record.js';
import type { Session } from '../session/session.js';
import type { TokenSource } from '../session/token-source.js';
import type { Upkeep } from '../session/upkeep.js';
import { waitAtMost, withTimeLimit } from '../waiting.js';
import { providerObject } from './provider.js';
import type { SignIns } from './sign-ins.js';

/** How long `logout` keeps its caller waiting for the server. The call itself goes on. */
const LOGOUT_WAIT_MS = 2000;

/** What can be done with an account besides signing in to it. */
export interface Account {
  getMe(): Promise<unknown>;
  updateMe(body: object): Promise<unknown>;
  unlink(name: string): Promise<unknown>;
  setToken(token: string, redirect?: Redirect): void;
  logout(redirect?: Redirect): Promise<void>;
}

interface Parts {
  session: Session;
  backend: Backend;
  source: TokenSource;
  upkeep: Upkeep;
  asUser: AsUser;
  guard: Guard;
  signIns: SignIns;
}

export function createAccount(
  { options, host, events }: Context,
  { session, backend, source, upkeep, asUser, guard, signIns }: Parts,
): Account {
  async function call(endpoint: string, details?: Call): Promise<unknown> {
    return (await asUser((token, signal) => backend.call(endpoint, { ...details, token, signal }))).body;
  }

  async function getMe(): Promise<unknown> {
    const { body } = await asUser(async (token, signal) => {
      const record = session.get();
      const provider = providerObject(options, record?.provider);
      const getUser = provider?.getUser?.bind(provider);
      if (!record || !getUser) return backend.call(options.profileUrl, { token, signal });
      try {
        return {
          body: await withTimeLimit(
            options,
            'requestTimeoutSeconds',
            `The provider ${record.provider}`,
            [signal],
            (limited) => getUser(record, limited),
          ),
        };
      } catch (error) {
        // The access token is another user's than the ID token.
        if ((error as AuthError).code === 'subject_mismatch') session.end('expired');
        throw error;
      }
    });
    // In a cookie session the profile is where the claims come from.
    const record = session.get();
    if (record?.accessToken === '' && isObject(body) && JSON.stringify(body) !== JSON.stringify(record.claims)) {
      session.commit(renewedRecord(record, { accessToken: '', claims: body }), 'refresh');
    }
    return body;
  }

  return {
    getMe,
    async updateMe(body) {
      const reply = await call(options.profileUrl, { method: 'PUT', body });
      if (options.session === 'cookie') await getMe().catch(events.report);
      return reply;
    },
    async unlink(name) {
      const { unlinkUrl, unlinkMethod: method } = options;
      const body = await (/get|delete/i.test(method)
        ? call(unlinkUrl.replace(/([^/=])$/, '$1/') + encodeURIComponent(name), { method })
        : call(unlinkUrl, { method, body: JSON.stringify(name) }));
      events.publish('auth:unlink', body);
      return body;
    },
    setToken(accessToken, redirect) {
      const record = foundRecord({ accessToken });
      if (hasExpired(record)) {
        // Apps pass on whatever token they have kept, and aurelia-auth never threw for an old one.
        events.report(
          new AuthError('token_invalid', "The token given to setToken has expired by this device's clock."),
        );
        return;
      }
      const present = session.get();
      signIns.overtake();
      // The same token again must not cost the session its refresh token.
      if (present?.accessToken !== accessToken) {
        source.remember(record);
        // An app that rolls its user's token by itself must not cancel that user's calls.
        const subject = claimsOf(record)?.sub;
        const identity =
          present && subject && subject === session.claims()?.sub
            ? { id: present.id, serial: present.serial + 1 }
            : { id: randomText() };
        session.commit({ ...record, ...identity, tabOnly: present?.tabOnly }, 'setToken');
      }
      upkeep.start();
      guard.afterSignIn(redirect);
    },
    async logout(redirect) {
      const record = session.get();
      const from = host.navigation.route();
      signIns.overtake();
      source.remember(null);
      session.end('logout');
      const revoked = source
        .revoke(record)
        .then((page) => {
          if (page && isWebAddress(page) && redirect !== true && !session.get()) guard.go(page);
        })
        .catch(events.report);
      events.publish('auth:logout');
      const answered = waitAtMost(LOGOUT_WAIT_MS, revoked);
      // A subscriber's own navigation stands.
      const onward = from !== host.navigation.route() || redirect;
      // A page that is left cannot hear that the server has ended the session.
      if (isWebAddress(targetOf(onward, options.logoutRedirect) || '')) await answered;
      guard.afterLogout(onward);
      await answered;
    },
  };
}
