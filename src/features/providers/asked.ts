// Whatever shaped a sign-in must shape its renewal, and its restore after a reload.
import { isObject, parseJson } from '../../core/base/json.js';
import type { Context } from '../../core/config/context.js';
import type { SignInRequest } from '../../core/hooks.js';
import type { SessionRecord } from '../../core/session/record.js';
import { storedValue } from '../../core/session/storage-keys.js';
import { providerObject, type ProviderOptions } from './provider.js';

/** Parameters that are about one visit to the provider's page, and would spoil a silent one. */
const ONE_TIME_PARAMS = ['prompt', 'max_age', 'login_hint', 'id_token_hint', 'screen_hint', 'invitation', 'display'];
const STEP_UP_PARAMS = ['acr_values', 'max_age', 'claims'];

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
  const isStepUp = present?.provider === request.name && STEP_UP_PARAMS.some((name) => request.params?.[name]);
  if (!isStepUp) return request;
  const { scope, ...params } = askedOf(present);
  return {
    ...request,
    remember: request.remember ?? !present.tabOnly,
    scope: request.scope ?? scope,
    params: { ...params, ...request.params },
  };
}

/** What the next page load needs to restore a session in memory at its provider. */
export interface LastSignIn {
  get(): { name: string; asked: Asked } | undefined;
  /** Forgets it for no session, or one that cannot be restored. */
  set(record: SessionRecord | null): void;
}

export function createLastSignIn({ options }: Context<ProviderOptions>): LastSignIn {
  const storedName = storedValue(options, 'provider');
  const storedAsked = storedValue(options, 'asked');
  return {
    get() {
      const name = options.storage === 'memory' && storedName.get();
      return name ? { name, asked: toAsked(parseJson(storedAsked.get())) } : undefined;
    },
    set(record) {
      const isRestorable =
        record && options.storage === 'memory' && providerObject(options, record.provider)?.restoreWith;
      const asked = isRestorable ? askedOf(record) : {};
      storedName.set(isRestorable ? record.provider : undefined);
      storedAsked.set(Object.keys(asked).length ? JSON.stringify(asked) : undefined);
    },
  };
}
