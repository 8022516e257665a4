import type { Context } from '../config/context.js';
import type { Backend, Call } from '../http/backend.js';
import type { KeeperOf } from '../session/keeper.js';
import type { Readiness } from '../session/readiness.js';
import type { Session } from '../session/session.js';
import type { User } from '../session/user.js';

/** The signed-in user's profile at the backend, and the providers that are linked to it. */
export interface Profile {
  get(): Promise<unknown>;
  /** Loads what is known of the user again, after their account has changed. It reports a failure, and never rejects. */
  reload(change?: object): Promise<void>;
  update(body: object): Promise<unknown>;
  unlink(name: string): Promise<unknown>;
}

interface Parts {
  session: Session;
  user: User;
  keeperOf: KeeperOf;
  readiness: Readiness;
  backend: Backend;
}

export function createProfile(
  { options, events }: Context,
  { session, user, keeperOf, readiness, backend }: Parts,
): Profile {
  const callAsUser = async (endpoint: string, call: Call): Promise<unknown> =>
    (await backend.call(endpoint, { ...call, asUser: true })).body;

  async function get(): Promise<unknown> {
    // Whom to ask depends on the session, which may still be being restored.
    if (!session.get()) await readiness.wait('valid');
    return user.loader()?.ask() ?? keeperOf(session.get()).getUser();
  }

  async function reload(change?: object): Promise<void> {
    await keeperOf(session.get()).recheck?.(change).catch(events.report);
    await user.loader()?.ask().catch(events.report);
  }

  function requestUnlink(name: string): Promise<unknown> {
    const { unlinkUrl, unlinkMethod: method } = options;
    if (!/get|delete/i.test(method)) return callAsUser(unlinkUrl, { method, body: JSON.stringify(name) });
    const prefix = unlinkUrl.replace(/([^/=])$/, '$1/');
    return callAsUser(prefix + encodeURIComponent(name), { method });
  }

  return {
    get,
    reload,
    async update(body) {
      const reply = await callAsUser(options.profileUrl, { method: options.profileMethod, body, isUsersWork: true });
      await reload(body);
      return reply;
    },
    async unlink(name) {
      const body = await requestUnlink(name);
      await user.loader()?.ask().catch(events.report);
      events.publish('auth:unlink', body);
      return body;
    },
  };
}
