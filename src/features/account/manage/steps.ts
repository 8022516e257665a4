// The default protocol of the account's own page, with the app's changes laid over it.
import { AuthError } from '../../../core/base/auth-error.js';
import { isObject, valueAt } from '../../../core/base/json.js';
import {
  callback,
  type Check,
  check,
  either,
  flag,
  isFunction,
  isText,
  object,
  off,
  oneOf,
} from '../../../core/config/checks.js';
import { flowOf, type Reader, readObject, stepOr, valueOr } from '../option-readers.js';
import type { Fields } from '../step-options.js';
import type { StepFunction } from '../step.js';
import { isId } from './arguments.js';
import type { GivenProof, ItemId, ManageChanges, ManageInput, ProfileChanges } from './options.js';

/** All that the calls take. Each step reads its own. */
export interface Arguments {
  fields?: Fields;
  current?: string;
  next?: string;
  password?: string;
  email?: string;
  code?: string;
  proof?: GivenProof;
  id?: ItemId;
}

type Input = Arguments & ManageInput;

/** A step that is on, with nothing left out. */
export interface ManagedStep {
  send: StepFunction<Input>;
  asks: 'password' | 'code' | false;
  isGet: boolean;
  /** Throws unless the reply has the step's shape. */
  read(body: unknown): unknown;
}

type StepsNamed<Name extends string> = { [Key in Name]?: ManagedStep };

/** The parts that are on. */
export interface ManagedParts extends StepsNamed<'password' | 'email' | 'deleteAccount'> {
  profile?: ManagedStep & Pick<ProfileChanges, 'keys'>;
  twoFactor?: StepsNamed<'get' | 'setUp' | 'enable' | 'recoveryCodes' | 'disable'>;
  passkeys?: StepsNamed<'list' | 'remove'>;
  sessions?: StepsNamed<'list' | 'end'>;
}

interface Defaults {
  body?(input: Input): object | undefined;
  asks?: ManagedStep['asks'];
  shape?: Check;
}

const posted = ({ password, code, recovery }: GivenProof = {}): Fields => ({
  password,
  [recovery ? 'recovery_code' : 'code']: code,
});

const proofAlone = ({ proof }: Input): Fields => posted(proof);

const isList = (value: unknown, isItem: (item: unknown) => boolean): boolean =>
  Array.isArray(value) && value.every(isItem);

const LIST: Check = ['a list of { id }', (body) => isList(body, (item) => isId(valueAt(item, 'id')))];
const CODES: Check = ['{ recoveryCodes }', (body) => isList(valueAt(body, 'recoveryCodes'), isText)];

/** A step that is on unless it is false. `route` is its method and address, which may end in `{id}`. The profile's is empty. */
function step(
  route: string,
  { body = () => undefined, asks = false, shape }: Defaults = {},
): Reader<ManagedStep | undefined> {
  const [usualMethod, path = ''] = route ? route.split(' ') : [];
  const url = ({ id = '' }: Input): string => path.replace('{id}', encodeURIComponent(id));

  return (name, given = true) => {
    check(name, given, either(flag, either(object, callback)));
    if (!given) return undefined;
    const changes = (isFunction(given) ? { run: given } : isObject(given) ? given : {}) as ManageChanges<Input>;
    const { asks: ownAsks, read: ownRead, run, method = usualMethod, ...call } = changes;
    const read = valueOr((reply: unknown) => reply, callback)(`${name}.read`, ownRead);
    const oneCall = stepOr('', body)(name, { url, ...call, method });
    return {
      send: run ? stepOr('', body)(name, valueOr(run, callback)(`${name}.run`, run)) : oneCall,
      asks: valueOr(asks, either(oneOf('password', 'code'), off))(`${name}.asks`, ownAsks),
      isGet: /get/i.test(method ?? ''),
      read(reply) {
        const result = read(reply ?? {});
        if (!shape || shape[1](result)) return result;
        // The reply is left out, since it may hold a secret.
        throw new AuthError(
          'config',
          `The reply to ${name} is not ${shape[0]}. Give the step a read that makes it so.`,
        );
      },
    };
  };
}

/** A part of one step, which is off unless given. */
function part(route: string, defaults: Defaults): Reader<ManagedStep | undefined> {
  return (name, given = false) => step(route, defaults)(name, given);
}

const profile: Reader<ManagedParts['profile']> = (name, given) => {
  const { keys, ...changes } = isObject(given) ? given : ({} as Fields);
  const labels: Check = ['{ name: label }', (value) => isObject(value) && Object.values(value).every(isText)];
  const update = part('', { body: ({ fields }) => fields })(name, isObject(given) ? changes : given);
  return update && { ...update, keys: valueOr(undefined, labels)(`${name}.keys`, keys) };
};

export const confirmStep = part('POST /auth/confirm-password', { body: ({ password }) => ({ password }) });

export const managedParts: Reader<ManagedParts> = (name, given = false) =>
  readObject<ManagedParts>(name, given === false ? {} : given, {
    profile,
    password: part('POST /auth/change-password', {
      asks: 'password',
      body: ({ current, next }) => ({ current_password: current || undefined, password: next }),
    }),
    email: part('POST /auth/change-email', {
      asks: 'password',
      body: ({ email, proof }) => ({ email, ...posted(proof) }),
    }),
    twoFactor: flowOf({
      get: step('GET /auth/two-factor', { shape: ['{ on }', (body) => flag[1](valueAt(body, 'on'))] }),
      setUp: step('POST /auth/two-factor/setup', {
        body: proofAlone,
        shape: ['{ secret }', (body) => isText(valueAt(body, 'secret'))],
      }),
      enable: step('POST /auth/two-factor/enable', { body: ({ code }) => ({ code }) }),
      recoveryCodes: step('POST /auth/two-factor/recovery-codes', { asks: 'code', body: proofAlone, shape: CODES }),
      disable: step('POST /auth/two-factor/disable', { asks: 'code', body: proofAlone }),
    }),
    passkeys: flowOf({ list: step('GET /auth/passkeys', { shape: LIST }), remove: step('DELETE /auth/passkeys/{id}') }),
    sessions: flowOf({ list: step('GET /auth/sessions', { shape: LIST }), end: step('DELETE /auth/sessions/{id}') }),
    deleteAccount: part('DELETE /auth/me', { asks: 'password', body: proofAlone }),
  });
