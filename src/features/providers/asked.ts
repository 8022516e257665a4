// Whatever shaped a sign-in must shape its renewal, and its restore after a reload.
import { isObject, parseJson } from '../../core/base/json.js';
import type { Context } from '../../core/config/context.js';
import type { SignInRequest } from '../../core/hooks.js';
import type { SessionRecord } from '../../core/session/record.js';
import { storedValue, type StoredValue } from '../../core/session/storage-keys.js';
import { providerObject, type ProviderOptions } from './provider.js';

/** Parameters that are about one visit to the provider's page, and would spoil a silent one. */
const ONE_TIME_PARAMS = ['prompt', 'max_age', 'login_hint', 'id_token_hint', 'screen_hint', 'invitation', 'display'];
const STEP_UP_PARAMS = ['acr_values', 'max_age', 'claims', 'scope'];

/** The scope and the lasting parameters of a call of `authenticate`. */
export type Asked = Record<string, string>;

export function lastingParams(params: Record<string, string> = {}): Asked {
  return Object.fromEntries(Object.entries(params).filter(([name]) => !ONE_TIME_PARAMS.includes(name)));
}

export function askedIn({ scope, params }: SignInRequest): Asked {
  return { ...lastingParams(params), ...(scope && { scope: [scope].flat().join(' ') }) };
}

const toAsked = (value: unknown): Asked => (isObject(value) ? (value as Asked) : {});

export const askedOf = (record: SessionRecord): Asked => toAsked(record.extras?.asked);

/** A sign-in that only meets an API's demand stays, for the rest, what the present session's was. */
export function asStepUp(request: SignInRequest, present: SessionRecord | null): SignInRequest {
  if (present?.provider !== request.name) return request;
  const remember = request.remember ?? !present.tabOnly;
  // A demand need not name a level, and then has no parameters.
  const names = request.params && Object.keys(request.params);
  if (!names || (names.length && !STEP_UP_PARAMS.some((name) => request.params?.[name])))
    return { ...request, remember };
  const { scope, ...params } = askedOf(present);
  return {
    ...request,
    remember,
    isStepUp: true,
    scope: request.scope ?? request.params?.scope ?? scope,
    params: { ...params, ...request.params },
  };
}

/** What the next page load needs to restore a session in memory at its provider. */
export interface LastSignIn {
  get(): { name: string; asked: Asked; remember: boolean } | undefined;
  /** Notes a session, or that there is none, in place of the one that this tab had before. */
  set(record: SessionRecord | null, previous: SessionRecord | null): void;
  /** Forgets the one that `get` gives. */
  forget(): void;
}

export function createLastSignIn({ options }: Context<ProviderOptions>): LastSignIn {
  /** A session with `remember: false` comes back in its own tab alone. */
  function storedFor(tabOnly: boolean | undefined): { name: StoredValue; asked: StoredValue } {
    const area = tabOnly ? 'sessionStorage' : 'localStorage';
    return { name: storedValue(options, 'provider', area), asked: storedValue(options, 'asked', area) };
  }
  const isOfTab = (): boolean => Boolean(storedFor(true).name.get());

  function write(tabOnly: boolean | undefined, record?: SessionRecord): void {
    const asked = record ? askedOf(record) : {};
    storedFor(tabOnly).name.set(record?.provider);
    storedFor(tabOnly).asked.set(Object.keys(asked).length ? JSON.stringify(asked) : undefined);
  }

  return {
    forget: () => write(isOfTab()),
    get() {
      if (options.storage !== 'memory') return undefined;
      const stored = storedFor(isOfTab());
      const name = stored.name.get();
      return name ? { name, asked: toAsked(parseJson(stored.asked.get())), remember: !isOfTab() } : undefined;
    },
    set(record, previous) {
      write(true);
      // A tab that only ever had a session of its own leaves the browser's alone.
      if (!(previous ?? record)?.tabOnly || (record && !record.tabOnly)) write(false);
      const isRestorable =
        record && options.storage === 'memory' && providerObject(options, record.provider)?.restoreWith;
      if (isRestorable) write(record.tabOnly, record);
    },
  };
}
