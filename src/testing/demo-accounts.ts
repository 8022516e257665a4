// The accounts and sessions of the demo backend. What changes is kept in localStorage, so that it outlives a reload.
import { shortHash } from '../core/base/hash.js';
import { isObject, parseJson } from '../core/base/json.js';
import type { Claims } from '../core/base/jwt.js';
import { randomText } from '../core/base/random.js';
import type { StoredValue } from '../core/session/storage-keys.js';

export interface DemoUser {
  email: string;
  password: string;
  [profileKey: string]: unknown;
}

interface Account {
  /** People type their real passwords into demos, so none is stored. */
  secret: string;
  profile: Claims & { email: string };
}

interface State {
  signups: Account[];
  /** What users have changed in their profiles, and whose each session is. */
  edits: [email: string, fields: Claims][];
  sessions: [id: string, email: string][];
}

export interface DemoAccounts {
  has(email: string): boolean;
  add(user: DemoUser): void;
  /** Gives the id of a new session, if the password is right. */
  logIn(email: string, password: string): string | undefined;
  logOut(sessionId: string | undefined): void;
  /** The session that began last, which a cookie would name. */
  latest(): string | undefined;
  profileOf(sessionId: string | undefined): Claims | undefined;
  edit(email: string, fields: Claims): void;
}

const KEPT_SESSIONS = 20;

function toAccount({ password, ...profile }: DemoUser): Account {
  return { secret: shortHash(profile.email + password), profile: { id: profile.email, ...profile } };
}

export function createDemoAccounts(users: DemoUser[], stored: StoredValue): DemoAccounts {
  let state: State = { signups: [], edits: [], sessions: [] };

  function read(): State {
    const parsed = parseJson(stored.get());
    const isWhole = isObject(parsed) && Object.keys(state).every((key) => Array.isArray(parsed[key]));
    return isWhole ? (parsed as unknown as State) : state;
  }

  function write(changes: Partial<State>): void {
    state = { ...read(), ...changes };
    stored.set(JSON.stringify(state));
  }

  const find = (email: string | undefined): Account | undefined =>
    [...users.map(toAccount), ...read().signups].find(
      ({ profile }) => profile.email.toLowerCase() === email?.toLowerCase(),
    );

  return {
    has: (email) => Boolean(find(email)),
    add: (user) => write({ signups: [...read().signups, toAccount(user)] }),
    latest: () => read().sessions.at(-1)?.[0],
    logOut: (sessionId) => write({ sessions: read().sessions.filter(([id]) => id !== sessionId) }),
    logIn(email, password) {
      const account = find(email);
      if (!account || account.secret !== shortHash(account.profile.email + password)) return undefined;
      const id = randomText();
      write({ sessions: [...read().sessions.slice(1 - KEPT_SESSIONS), [id, account.profile.email]] });
      return id;
    },
    profileOf(sessionId) {
      const { sessions, edits } = read();
      const account = find(new Map(sessions).get(sessionId ?? ''));
      return account && { ...account.profile, ...new Map(edits).get(account.profile.email) };
    },
    edit(email, fields) {
      const edits = new Map(read().edits);
      write({ edits: [...edits.set(email, { ...edits.get(email), ...fields })] });
    },
  };
}
