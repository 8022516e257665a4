import type { Context } from '../context.js';
import type { SessionRecord } from '../session/record.js';
import type { Session } from '../session/session.js';
import type { Upkeep } from '../session/upkeep.js';
import { authHeaderValue, csrfValue } from './headers.js';
import { createOriginRule, type OriginRule } from './origins.js';

/** After this many renewals in this time whose tokens were refused too, a 401 starts no more. */
const FUTILE_RENEWALS = 3;
const FUTILE_WINDOW_MS = 30_000;

/** Which session a request was sent for. */
export interface Grant {
  record: SessionRecord;
  signal: AbortSignal;
}

export interface RequestHeaders {
  get(name: string): string | null | undefined;
  set(name: string, value: string): void;
}

/** The rules for putting the session on a request, whichever client sends it. */
export interface Authorizer {
  trusts: OriginRule;
  /** Adds the CSRF header, if one is configured. */
  protect(headers: RequestHeaders): void;
  /** Adds the token, after any renewal that it needs. No grant means that a 401 is not the session's business. */
  authorize(headers: RequestHeaders): Grant | undefined | Promise<Grant | undefined>;
  /** The grant of a request that carries the present token. */
  grantOf(headers: RequestHeaders): Grant | undefined;
  /** After a 401: renews, and if that helps, sends once more. Undefined means that the 401 stands. */
  retry<Outcome>(
    grant: Grant,
    resend: (header: string) => Promise<Outcome>,
    statusOf: (outcome: unknown) => unknown,
  ): Promise<Outcome | undefined>;
}

export function createAuthorizer(context: Context, session: Session, upkeep: Upkeep): Authorizer {
  const { options } = context;
  // The last two tokens of this session, to tell a header of ours from a caller's own.
  let recent: string[] = [];
  let recentSignal: AbortSignal | undefined;
  const futile = new Map<SessionRecord, number>();

  function noteToken(): void {
    const token = session.get()?.accessToken;
    const continues = recentSignal === session.signal();
    if (!continues) futile.clear();
    recent = token ? [token, ...(continues ? recent.slice(0, 1) : [])] : [];
    recentSignal = session.signal();
  }
  session.watch(noteToken);
  noteToken();

  function grant(headers: RequestHeaders): Grant | undefined {
    const record = session.get();
    if (!record) return undefined;
    if (record.accessToken) headers.set(options.authHeader, authHeaderValue(options, record.accessToken));
    return { record, signal: session.signal() };
  }

  return {
    trusts: createOriginRule(context, () => session.get() !== null),
    protect(headers) {
      const { csrf } = options;
      const value = csrfValue(options);
      if (csrf && value && !headers.get(csrf.header)) headers.set(csrf.header, value);
    },
    authorize(headers) {
      const present = headers.get(options.authHeader);
      if (present) {
        // A request that comes round again gets the newest token, but no second replay.
        if (recent.some((token) => authHeaderValue(options, token) === present)) grant(headers);
        return undefined;
      }
      const renewing = upkeep.ready();
      if (!renewing) return grant(headers);
      // A request made for one user must not go out as the next.
      const madeFor = session.get() && session.signal();
      return renewing.then(() => (madeFor?.aborted ? undefined : grant(headers)));
    },
    grantOf(headers) {
      const record = session.get();
      const carriesIt =
        record &&
        (!record.accessToken || headers.get(options.authHeader) === authHeaderValue(options, record.accessToken));
      return carriesIt ? { record, signal: session.signal() } : undefined;
    },
    async retry({ record, signal }, resend, statusOf) {
      for (const [refused, at] of futile) if (Date.now() - at > FUTILE_WINDOW_MS) futile.delete(refused);
      if (futile.size >= FUTILE_RENEWALS && session.get() === record) return undefined;
      const renewed = (await upkeep.recover(record, signal)) && session.get();
      if (!renewed || signal.aborted) return undefined;
      const judge = (outcome: unknown): void => {
        if (statusOf(outcome) !== 401) return;
        futile.set(renewed, Date.now());
        if (session.get() === renewed) upkeep.giveUp(signal);
      };
      const replay = resend(authHeaderValue(options, renewed.accessToken));
      await replay.then(judge, judge);
      return replay;
    },
  };
}
