import { createHmac } from 'node:crypto';
import OAuth from 'oauth-1.0a';
import { z, type ZodType } from 'zod';
import { ExpiringMap } from '../expiring-map.js';
import { HttpError } from '../http/errors.js';
import type { Identity } from '../store/users.js';
import { askProvider } from './ask-provider.js';

const Credentials = z.object({ oauth_token: z.string(), oauth_token_secret: z.string() });
const Account = z.object({ id: z.string(), name: z.string(), handle: z.string() });

export class OAuth1Client {
  private readonly signer: OAuth;
  /** A request token's secret waits here between the two calls. It never goes to the browser. */
  private readonly secrets = new ExpiringMap<string>(10 * 60_000);

  constructor(
    readonly name: string,
    private readonly origin: string,
    consumer: OAuth.Consumer,
  ) {
    this.signer = new OAuth({
      consumer,
      signature_method: 'HMAC-SHA1',
      hash_function: (text, key) => createHmac('sha1', key).update(text).digest('base64'),
    });
  }

  async requestToken(callbackUrl: string): Promise<string> {
    const request = await this.ask('POST', '/request_token', Credentials, { oauth_callback: callbackUrl });
    this.secrets.set(request.oauth_token, request.oauth_token_secret);
    return request.oauth_token;
  }

  async identify(requestToken: string, verifier: string): Promise<Identity> {
    const secret = this.secrets.take(requestToken);
    if (!secret) throw new HttpError(400, 'This sign-in has expired or was finished already. Start it again.');
    const access = await this.ask(
      'POST',
      '/access_token',
      Credentials,
      { oauth_verifier: verifier },
      { key: requestToken, secret },
    );
    const { id, name, handle } = await this.ask(
      'GET',
      '/account',
      Account,
      {},
      { key: access.oauth_token, secret: access.oauth_token_secret },
    );
    return { subject: id, name, label: handle };
  }

  private ask<Reply>(
    method: string,
    path: string,
    shape: ZodType<Reply>,
    data: Record<string, string>,
    token?: OAuth.Token,
  ): Promise<Reply> {
    const url = this.origin + path;
    const headers = this.signer.toHeader({ ...this.signer.authorize({ url, method, data }, token), ...data });
    return askProvider(url, { method, headers }, shape);
  }
}
