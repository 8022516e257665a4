import { Router, type Request } from 'express';
import { z } from 'zod';
import { HttpError, validate } from '../http/errors.js';
import type { OAuth1Client } from '../providers/oauth1-client.js';
import { exchangeCode, type OAuth2Provider } from '../providers/oauth2-client.js';
import type { Identity } from '../store/users.js';
import { signIn, startSession, type Accounts, type SignInReply } from './accounts.js';

const required = z.string('This is required.').min(1, 'This is required.').max(4096, 'This is too long.');
const OAuth1Answer = z.object({ oauth_token: required, oauth_verifier: required });

export function providerRoutes(
  accounts: Accounts,
  callbackUrl: string,
  oauth2: OAuth2Provider[],
  oauth1: OAuth1Client,
): Router {
  const { users, sessions, callers } = accounts;
  const Start = z.object({ redirectUri: z.literal(callbackUrl, `This must be ${callbackUrl}.`) });
  const OAuth2Answer = Start.extend({ code: required, codeVerifier: required });

  async function signInOrLink(
    request: Request,
    provider: string,
    identify: () => Promise<Identity>,
  ): Promise<SignInReply> {
    if (!request.headers.authorization)
      return signIn(accounts, users.findOrCreate(provider, await identify()), request);

    // The caller is checked before the code is spent, so that after a 401 the same request can be sent again.
    const { user, sessionId } = await callers.require(request);
    if (!sessionId)
      throw new HttpError(403, "A provider's own token cannot link accounts. Log in by password or popup first.");
    // A link is a new way in, and its session counts as confirmed.
    callers.requireRecent({ user, sessionId });
    const identity = await identify();
    // A reset may have come while the provider was being asked.
    if (!sessions.userIdOf(sessionId)) throw new HttpError(401, 'This session has ended.');
    users.link(user.id, provider, identity);
    // The reply replaces the app's tokens, and nothing would ever revoke the old ones.
    sessions.end(sessionId);
    return startSession(accounts, user, request);
  }

  const router = Router();
  for (const provider of oauth2) {
    router.post(`/${provider.name}`, async (request, response) => {
      const answer = validate(OAuth2Answer, request.body);
      response.json(await signInOrLink(request, provider.name, () => exchangeCode(provider, answer)));
    });
  }
  return router.post(`/${oauth1.name}`, async (request, response) => {
    if (request.body?.oauth_token === undefined) {
      response.json({ oauth_token: await oauth1.requestToken(validate(Start, request.body).redirectUri) });
      return;
    }
    const answer = validate(OAuth1Answer, request.body);
    response.json(
      await signInOrLink(request, oauth1.name, () => oauth1.identify(answer.oauth_token, answer.oauth_verifier)),
    );
  });
}
