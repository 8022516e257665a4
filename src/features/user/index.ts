import { aborted } from '../../core/base/auth-error.js';
import type { Feature } from '../../core/config/options.js';
import type { Core, FeatureDefinition } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import type { OutgoingRequest } from '../../core/http/request.js';
import { identityOf } from '../../core/session/identity.js';
import { createLoader } from './loader.js';
import { type UserOptions, userOptions } from './options.js';
import { ownAddress } from './request.js';

/** A renewal, or a tab that comes to the front, checks a profile that is this old. */
const STALE_MS = 300_000;

function install(core: Core<UserOptions>): Hooks {
  const { options, events, session, keeperOf, alarms, user, lifetime } = core;
  const loader = createLoader(core);
  /** It waits for the alarm, since at a page load the app has not set up its HTTP client yet. */
  let isDue = true;
  let checkedAt = Date.now();

  /** A cookie has brought a token that names nobody, and only the profile can tell whose it is. */
  let isUnnamed = false;
  let naming: Promise<unknown> | undefined;

  const asksWho = ({ sender, method, url }: OutgoingRequest): boolean =>
    sender !== 'app' && method === 'GET' && url === core.backend.addressOf(ownAddress(core) ?? options.profileUrl);

  async function askWho(era: AbortSignal): Promise<void> {
    isUnnamed = false;
    try {
      await loader.ask();
    } catch (error) {
      // Nothing goes out under a known user's page until the token is known to be theirs.
      const wasKnown = !era.aborted && Object.keys(session.identity()?.ids ?? {}).length > 0;
      isUnnamed ||= wasKnown;
      if (wasKnown) events.fail(error);
      events.report(error);
    }
  }

  async function checkUser(era: AbortSignal): Promise<void> {
    if (isUnnamed) naming = askWho(era).finally(() => (naming = undefined));
    await naming;
    if (era.aborted) throw aborted();
  }

  function checkSoon(): void {
    isDue = true;
    alarms.schedule();
  }

  function checkIfStale(): void {
    const record = session.get();
    if (!record || !options.loadUser || Math.abs(Date.now() - checkedAt) < STALE_MS) return;
    if (loader.isNeeded()) return void (loader.ageMs() >= STALE_MS && checkSoon());
    checkedAt = Date.now();
    keeperOf(record).recheck?.().catch(events.report);
  }

  session.watch(({ kind, record, previous }) => {
    const isNewToken = kind === 'continued' && record.accessToken !== previous?.accessToken;
    if (kind !== 'continued') isUnnamed = false;
    else if (isNewToken && loader.isNeeded() && keeperOf(record).renewal?.byCookie)
      isUnnamed = !Object.keys(identityOf(core, record).ids).length;
    if (kind === 'began') checkSoon();
    if (kind === 'continued') checkIfStale();
  }, lifetime);
  const onFront = (): void => void (document.hidden || checkIfStale());
  for (const event of ['visibilitychange', 'focus'])
    globalThis.addEventListener?.(event, onFront, { capture: event !== 'focus', signal: lifetime });

  return {
    profileLoader: loader,
    request: (request) =>
      request.sentFor && (isUnnamed || naming) && !asksWho(request) ? checkUser(request.sentFor.signal) : undefined,
    configured() {
      const atHand = user.isIncomplete() && loader.atHand();
      if (atHand) user.setProfile(atHand);
      isDue ||= user.isIncomplete();
    },
    alarm: {
      dueAt: () => (isDue && loader.isNeeded() ? 0 : Infinity),
      ring() {
        isDue = false;
        checkedAt = Date.now();
        void loader.load();
      },
    },
  };
}

const DEFINITION: FeatureDefinition<UserOptions> = { feature: 'userProfile', options: userOptions, install };

/** Loads the user's profile into `auth.user`, where the option `loadUser` asks for that. */
export function userProfile(): Feature {
  return DEFINITION;
}
