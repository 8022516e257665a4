import type { Client } from 'oauth4webapi';
import { AuthError } from '../../core/base/auth-error.js';
import type { Binding, Setting } from '../setting.js';
import type { Discover } from './discovery.js';
import type { Proofs } from './proofs.js';
import { transport, type Transport } from './transport.js';

/** What the requests to one OpenID provider share. */
export interface Connection extends Setting {
  client: Client;
  discover: Discover;
  proofs: Proofs;
}

export function bindingOf(connection: Connection): Binding {
  const installed = connection.installed();
  if (!installed) throw new AuthError('config', 'dpop needs the provider itself in the option providers.');
  return installed.dpop;
}

/** The transport of a request that must carry a proof if there is a key. */
export async function boundTransport(
  connection: Connection,
  signal: AbortSignal,
  keyId: string | undefined,
  token?: string,
): Promise<Transport> {
  return transport(
    signal,
    keyId ? connection.proofs.sender(await bindingOf(connection).pairOf(keyId), token) : undefined,
  );
}
