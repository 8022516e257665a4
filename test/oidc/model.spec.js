// Random orders of events for a session with several APIs, against a model that knows only who should be signed in.
import fc from 'fast-check';
import { fakeClock } from '../support/clock.js';
import { reply } from '../support/fake-backend.js';
import { until } from '../support/waiting.js';
import { claimsIn, fakeProvider } from './fake-provider.js';

const APIS = { '/orders': { resource: 'orders' }, '/reports': { audience: 'reports' } };
const AUDIENCES = ['orders', 'reports', 'own'];

const tab = fc.nat(1);
const kind = (weight, name, fields) => ({ weight, arbitrary: fc.record({ kind: fc.constant(name), ...fields }) });
const step = fc.oneof(
  kind(1, 'login', { tab }),
  kind(1, 'logout', { tab }),
  kind(8, 'request', { tab, audience: fc.constantFrom(...AUDIENCES), status: fc.constantFrom(200, 200, 401) }),
  kind(2, 'expire'),
  kind(8, 'answer', { outcome: fc.constantFrom('tokens', 'tokens', 'tokens', 'no access token', 503, 400) }),
);

describe('a session with several APIs, in any order of events', () => {
  let clock;
  beforeEach(() => {
    clock = fakeClock();
  });
  afterEach(() => clock.uninstall());

  for (const storage of ['localStorage', 'memory']) {
    it(`spends no refresh token twice and sends no token astray, with ${storage}`, async () => {
      const op = fakeProvider();
      const reached = new Set();
      let run = 0;
      let logins = 0;

      async function check(steps) {
        const options = { storage, tokenPrefix: `run${(run += 1)}`, requestTimeoutSeconds: 1e6 };
        const tabs = [await op.start({ apis: APIS }, options), await op.start({ apis: APIS }, options)];
        const pending = [];
        const faults = [];
        // A user logs in once, so a name also names a session.
        let user = null;

        op.answer = (form, issue) => new Promise((answer) => pending.push({ form, issue, answer }));
        for (const audience of AUDIENCES) {
          op.backend.on(`POST /${audience}`, ({ json: { madeFor, status }, headers: { authorization } }) => {
            const { sub, aud } = authorization ? claimsIn(authorization) : { sub: madeFor, aud: audience };
            if (sub !== madeFor || aud !== audience)
              faults.push(`${madeFor}'s request to ${audience} had ${sub}'s token for ${aud}`);
            if (authorization) reached.add(`${audience} ${status}`);
            return reply(status);
          });
        }

        const actions = {
          login({ tab: index }) {
            user = op.user = `user${(logins += 1)}`;
            return tabs[index].auth.authenticate('corp', true);
          },
          logout({ tab: index }) {
            user = null;
            return tabs[index].auth.logout(true);
          },
          request({ tab: index, audience, status }) {
            const body = JSON.stringify({ madeFor: user, status });
            tabs[index].http.fetch(`/${audience}`, { method: 'POST', body }).catch(({ code }) => {
              if (code !== 'provider_error') faults.push(`a request failed with ${code}`);
            });
          },
          expire: () => clock.pass(700_000),
          answer({ outcome }) {
            const call = pending.shift();
            if (!call) return;
            const { refresh_token: token, resource, audience } = call.form;
            const [isTimely, isRenewal] = [token.startsWith(`${user}/`), !resource && !audience];
            reached.add(`${isTimely ? 'timely' : 'late'} ${isRenewal ? 'renewal' : 'fetch'} ${outcome}`);
            if (isTimely && isRenewal && (outcome === 400 || outcome === 'no access token')) user = null;
            if (typeof outcome === 'number') call.answer(reply(outcome));
            else call.answer({ ...call.issue(), ...(outcome !== 'tokens' && { access_token: undefined }) });
          },
        };

        try {
          for (const action of [{ kind: 'login', tab: 0 }, ...steps]) {
            await actions[action.kind](action);
            await clock.settle();
            await until(() => tabs.every(({ auth }) => (auth.getIdTokenPayload()?.sub ?? null) === user), 5000);
            const underWay = pending.filter(({ form }) => form.refresh_token.startsWith(`${user}/`));
            if (underWay.length > 1) faults.push('two refreshes were under way at once');
          }
          faults.push(...op.spentTwice.map((token) => `${token} was spent twice`));
          if (!user && /eyJ|user\d/.test(JSON.stringify(localStorage))) faults.push('a token outlived its session');
          if (faults.length) throw new Error(faults.join('; '));
        } finally {
          for (const app of tabs) app.stop();
          localStorage.clear();
        }
      }

      const orders = fc.array(step, { minLength: 8, maxLength: 24, size: 'max' });
      await fc.assert(fc.asyncProperty(orders, check), { seed: 7, numRuns: 40, endOnFailure: true });

      expect([...reached]).toEqual(
        jasmine.arrayContaining([
          ...AUDIENCES.flatMap((audience) => [`${audience} 200`, `${audience} 401`]),
          'late fetch tokens',
          'timely fetch tokens',
          'timely fetch no access token',
          'timely fetch 400',
          'timely renewal tokens',
        ]),
      );
    }, 180_000);
  }
});
