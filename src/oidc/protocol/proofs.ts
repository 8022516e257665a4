// The proof that goes with each use of a bound token (RFC 9449), by the server's clock and with its latest nonce.
import {
  allowInsecureRequests,
  type Client,
  customFetch,
  DPoP,
  generateKeyPair,
  modifyAssertion,
  protectedResourceRequest,
} from 'oauth4webapi';
import { originOf } from '../../core/base/address.js';
import type { AuthError } from '../../core/base/auth-error.js';
import { timeAtOwnServer, timeOf } from '../../core/session/server-time.js';
import { NONCE_DEMAND, proofFaultIn } from '../dpop/faults.js';
import { send, type Sender } from './transport.js';

/** A smaller difference between two clocks is put down to rounding and the network. */
const SAME_TIME_MS = 5000;

/** One request. A request for tokens has no `token`. */
export interface Use {
  url: string;
  method?: string;
  token?: string;
}

export interface Proofs {
  /** Makes a key that cannot be exported. Its id is its thumbprint. */
  newKey(): Promise<{ id: string; pair: CryptoKeyPair }>;
  make(pair: CryptoKeyPair, use: Use): Promise<string>;
  /** Any reply can bring the nonce for the next proof. */
  noteNonce(use: Use, headers?: { get(name: string): string | null }): void;
  /** Sends to the provider with a proof, and once more each for a nonce that it demands and for a wrong time. */
  sender(pair: CryptoKeyPair, token?: string): Sender;
  /** How far the device's clock is ahead of the server's. */
  clockOffset(): Promise<number>;
}

/** It changes when the device's clock is set, or the device has slept. */
const clockSetting = (): number => Date.now() - performance.now();

/** An API and a token endpoint have a nonce each, even on one origin. */
const serverOf = ({ url, token }: Use): string => `${originOf(url)} ${Boolean(token)}`;

export function createProofs(client: Client): Proofs {
  const nonces = new Map<string, string>();
  let clock: { setting: number; offset: Promise<number> } | undefined;

  function setClock(time: Promise<number | undefined> | number | undefined): Promise<number> {
    const offset = Promise.resolve(time).then((serverTime) => (serverTime ? Date.now() - serverTime : 0));
    clock = { setting: clockSetting(), offset };
    return offset;
  }

  const clockOffset = (): Promise<number> =>
    clock && Math.abs(clock.setting - clockSetting()) < SAME_TIME_MS ? clock.offset : setClock(timeAtOwnServer());

  /** oauth4webapi makes a proof only as part of a request, so this takes it off one that is never sent. */
  async function make(pair: CryptoKeyPair, use: Use): Promise<string> {
    const { url, method = 'GET', token } = use;
    const offset = await clockOffset();
    let proof = '';
    await protectedResourceRequest(token ?? 'none', method, new URL(url), undefined, undefined, {
      DPoP: DPoP(client, pair, {
        [modifyAssertion](_header, claims) {
          claims.iat = Math.floor((Date.now() - offset) / 1000);
          claims.nonce = nonces.get(serverOf(use));
          if (!token) delete claims.ath;
        },
      }),
      [allowInsecureRequests]: true,
      async [customFetch](_url, { headers }) {
        proof = headers.dpop as string;
        return new Response();
      },
    });
    return proof;
  }

  const noteNonce: Proofs['noteNonce'] = (use, headers) => {
    const nonce = headers?.get('dpop-nonce');
    if (nonce) nonces.set(serverOf(use), nonce);
  };

  /** Takes the refusal's own time, or else the device's. Tells whether a new proof would differ. */
  async function mendClock(refusal: AuthError): Promise<boolean> {
    const used = await clockOffset();
    return Math.abs((await setClock(timeOf(refusal))) - used) > SAME_TIME_MS;
  }

  function sender(pair: CryptoKeyPair, token?: string, mended: string[] = []): Sender {
    return async (url, init) => {
      const use = { url, method: init.method, token };
      const scheme = token && { authorization: `DPoP ${token}` };
      const headers = { ...init.headers, ...scheme, dpop: await make(pair, use) };
      try {
        const response = await send(url, { ...init, headers });
        noteNonce(use, response.headers);
        return response;
      } catch (thrown) {
        const error = thrown as AuthError;
        noteNonce(use, error.headers);
        const fault = proofFaultIn(`${error.error} ${error.headers?.get('www-authenticate')}`);
        if (fault === NONCE_DEMAND && !nonces.has(serverOf(use)))
          error.message += ' It must expose the header DPoP-Nonce to this origin (CORS).';
        if (!fault || mended.includes(fault) || (fault !== NONCE_DEMAND && !(await mendClock(error)))) throw error;
        return sender(pair, token, [...mended, fault])(url, init);
      }
    };
  }

  async function newKey(): Promise<{ id: string; pair: CryptoKeyPair }> {
    const pair = await generateKeyPair('ES256');
    return { pair, id: await DPoP(client, pair).calculateThumbprint() };
  }

  return { newKey, make, noteNonce, sender, clockOffset };
}
