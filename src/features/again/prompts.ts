// When the user is asked to sign in again, and what becomes of the page and its requests.
import type { Claims } from '../../core/base/jwt.js';
import type { Core } from '../../core/core.js';
import type { Hooks } from '../../core/hooks.js';
import type { OutgoingRequest } from '../../core/http/request.js';
import { type Began, type Ended, isLogout, type SessionChange } from '../../core/session/change.js';
import { compareUsers, type Identity, type Likeness } from '../../core/session/identity.js';
import type { SessionRecord } from '../../core/session/record.js';
import { IDLE_LOGOUT } from '../idle/key.js';
import { askedOf } from '../providers/asked.js';
import { identifierOf } from './identifier.js';
import type { SignInAgainOptions } from './options.js';
import { createRequests } from './requests.js';
import { type PendingSignIn, SignInAgain } from './sign-in-again.js';

/** One wait for the page's user. */
export interface Prompt {
  pending: PendingSignIn;
  /** Their session, and what was known of them. */
  record: SessionRecord;
  user: Claims | null;
  identity: Identity;
  /** What they had chosen for it. */
  remember: boolean;
  /** Aborts when the prompt is over. */
  life: AbortController;
}

export interface Prompts {
  hooks: Hooks;
  current(): Prompt | undefined;
  /** Whether the page must be out of sight: its session has ended, or may be another user's. */
  hidesPage(): boolean;
  /** Adds a dialog, until the signal aborts. `draw` is called after each change, before the browser paints. */
  attach(draw: () => void, until: AbortSignal): void;
  /** Has a refused request wait for the user, who still has their session. False says that nothing can ask them. */
  demand(request: OutgoingRequest, demand: PendingSignIn): boolean;
  /** The present session has what was demanded. `isProved` says that nobody else can have met that. */
  meet(how: { isProved: boolean }): void;
  cancel(): void;
}

const nameOf = ({ reason, params }: PendingSignIn): string => JSON.stringify([reason, params]);

export function createPrompts(core: Core, { afterIdle, ownDialog }: SignInAgainOptions): Prompts {
  const { options, host, events, session, user, pageWatch, warn } = core;
  const dialogs = new Set<() => void>();
  let prompt: Prompt | undefined;
  /** The last change that the page has been kept from. */
  let missed: Began | Ended | undefined;
  /** Both are gone by the time that a watcher hears of an ending. */
  let era = session.signal();
  let lastUser: Claims | null = null;
  /** A cookie does not tell how long it lasts, so this is known only of a sign-in on this page. */
  let wasRemembered = false;
  /** A popup's plan is shown again with its answer, and a link that began before the prompt stays one. */
  const begun = new WeakSet<object>();
  const requests = createRequests(core, () => Boolean(missed));

  const noteUser = (): undefined => void (lastUser = user.get() ?? lastUser);
  user.watch(noteUser);

  function show(next?: Prompt): void {
    if (next !== prompt) prompt?.life.abort();
    prompt = next;
    (host.resolve(SignInAgain) as SignInAgain).pending = next?.pending ?? null;
    queueMicrotask(() => dialogs.forEach((draw) => draw()));
  }

  function canAsk(): boolean {
    if (ownDialog || dialogs.size) return true;
    warn('signInAgain() found no dialog in the page. Put <auth-dialog> in the root view, or set ownDialog.');
    return false;
  }

  function open(record: SessionRecord, demand: PendingSignIn): Prompt {
    const identity = session.identity() as Identity;
    if (!Object.keys(identity.ids).length)
      warn('The session names no user, so their work cannot be kept over a sign-in. Set loadUser or userIdProp.');
    const identifier = identifierOf(lastUser, { isUsername: Boolean(options.backend?.fields?.username) });
    const { provider } = record;
    const pending = {
      ...(identifier && { identifier }),
      ...(provider && { provider, params: askedOf(record) }),
      ...demand,
    };
    const remember = record.accessToken ? !record.tabOnly : wasRemembered;
    const opened = { pending, record, identity, remember, user: lastUser, life: new AbortController() };
    show(opened);
    return opened;
  }

  function close({ isBack }: { isBack: boolean }): void {
    missed = undefined;
    if (isBack) requests.send();
    else requests.drop();
    if (prompt) show();
  }

  /** Ends the prompt, and lets the page catch up with the session. */
  function finish({ isBack }: { isBack: boolean }): void {
    const [change, previous] = [missed, prompt?.record ?? null];
    close({ isBack });
    if (change) pageWatch.release(change.record ? { ...change, previous, user: isBack ? 'same' : 'other' } : change);
  }

  const likeness = (): Likeness | undefined => prompt && compareUsers(prompt.identity, session.identity() as Identity);

  /** Only its profile may name the user of an opaque token. */
  async function judge(change: Began): Promise<void> {
    // Not before all watchers have heard of the change.
    await undefined;
    if (likeness() === 'unknown') await user.loader()?.load();
    session.get();
    if (missed === change) finish({ isBack: likeness() === 'same' });
  }

  /** A navigation that was under way at the end may lead to a page that needs no session. */
  async function cancelIfLeft({ life }: Prompt): Promise<void> {
    await host.navigation.settled();
    if (!life.signal.aborted && !pageWatch.showsGatedPage()) cancel();
  }

  function keepsAtEnd(change: Ended): boolean {
    const { previous, cause } = change;
    if (isLogout(change) || (cause === 'idle' && !afterIdle && previous)) return false;
    if (!previous) return Boolean(missed);
    // A session that was never known to be theirs does not take the place of the one that was.
    if (missed && prompt) return prompt.pending.reason === 'expired' || prompt.pending.reason === 'idle';
    if (!pageWatch.showsGatedPage() || !canAsk()) return false;
    const opened = open(previous, { reason: cause === 'idle' ? cause : 'expired' });
    cancelIfLeft(opened).catch(events.report);
    if (!afterIdle) core.feature(IDLE_LOGOUT)?.runOn(previous, opened.life.signal, cancel);
    return true;
  }

  function keepsPage(change: SessionChange): boolean {
    const past = era;
    era = session.signal();
    noteUser();
    if (change.kind === 'continued') return Boolean(missed);
    if (!(change.kind === 'ended' ? keepsAtEnd(change) : prompt)) {
      close({ isBack: false });
      return false;
    }
    if (!missed) requests.adopt(past);
    missed = change;
    show(prompt);
    if (change.kind === 'began') judge(change).catch(events.report);
    return true;
  }

  const cancel = (): void => void (prompt && finish({ isBack: false }));
  core.lifetime.addEventListener('abort', () => requests.drop());

  return {
    cancel,
    current: () => prompt,
    hidesPage: () => Boolean(missed),
    meet: ({ isProved }) => void (missed || finish({ isBack: isProved || likeness() === 'same' })),
    attach(draw, until) {
      dialogs.add(draw);
      until.addEventListener('abort', () => {
        dialogs.delete(draw);
        if (!ownDialog && !dialogs.size) cancel();
      });
    },
    demand(request, demand) {
      if (requests.hasWaitedFor(request, nameOf(demand))) return true;
      const record = session.peek();
      if (!record || missed || !canAsk()) return false;
      requests.waitFor(request, nameOf((prompt ?? open(record, demand)).pending));
      return true;
    },
    hooks: {
      keepsPage,
      holder: requests.holder,
      start: noteUser,
      configured: noteUser,
      navigation: cancel,
      signInBegins(plan) {
        // A provider must show who the user is. As a link, any account there would do.
        if (prompt && !begun.has(plan))
          Object.assign(plan, { remember: plan.remember ?? prompt.remember, links: false });
        begun.add(plan);
        wasRemembered = plan.remember === true;
      },
    },
  };
}
