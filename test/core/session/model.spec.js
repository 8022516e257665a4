// Random orders of events against a model that knows only who should be signed in.
import { startPlugin } from '../../support/aurelia1-app.js';
import fc from 'fast-check';
import { IdleLogout, idleLogout } from '../../../src/features/idle/index.ts';
import { fakeClock } from '../../support/clock.js';
import { fakeBackend, reply } from '../../support/fake-backend.js';
import { until } from '../../support/waiting.js';

// The step `expire` lasts 700 s. After two of them with no input the user is warned, and the third ends the session.
const IDLE = { afterSeconds: 2000, warnSeconds: 1000 };

const tab = fc.nat(1);
const step = fc.oneof(
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('login'), tab }) },
  { weight: 1, arbitrary: fc.record({ kind: fc.constant('logout'), tab }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('request'), tab }) },
  { weight: 5, arbitrary: fc.record({ kind: fc.constant('expire') }) },
  { weight: 2, arbitrary: fc.record({ kind: fc.constant('input') }) },
  { weight: 3, arbitrary: fc.record({ kind: fc.constant('stay'), tab }) },
  {
    weight: 7,
    arbitrary: fc.record({
      kind: fc.constant('answer'),
      pick: fc.nat(),
      outcome: fc.constantFrom(200, 200, 200, 503, 400),
    }),
  },
);

/** Few random orders stay signed in for long enough. */
const THROUGH_A_WARNING = ['login', 'answer', 'expire', 'expire', 'input', 'stay', 'expire', 'expire', 'expire'].map(
  (kind) => ({ kind, tab: 0, pick: 0, outcome: 200 }),
);

describe('the session, in any order of events', () => {
  let clock;
  beforeEach(() => {
    clock = fakeClock();
  });
  afterEach(() => clock.uninstall());

  for (const storage of ['localStorage', 'memory']) {
    it(`belongs to the right user in both tabs, with ${storage}`, async () => {
      const backend = fakeBackend();
      const reached = new Set();
      let run = 0;

      await fc.assert(
        fc.asyncProperty(fc.array(step, { minLength: 10, maxLength: 30, size: 'max' }), async (steps) => {
          const options = {
            storage,
            tokenPrefix: `run${(run += 1)}`,
            refreshTokenUrl: '/auth/refresh',
            requestTimeoutSeconds: 1e6,
            features: [idleLogout(IDLE)],
          };
          const tabs = [await startPlugin(options), await startPlugin(options)];
          // These apps show no page, which would start their timers.
          for (const { auth } of tabs) await auth.getFreshToken();
          // A user logs in once, so a name also names a session. Tokens are "user/serial".
          const model = { user: null, changes: [], logins: 0, overtakenBelow: [0, 0], idleSeconds: 0 };
          const isWarned = () => model.user !== null && model.idleSeconds >= IDLE.afterSeconds - IDLE.warnSeconds;
          const pending = [];
          const spent = new Set();
          const faults = [];
          const userOf = (token) => token?.replace(/^Bearer |\/.*/g, '') ?? null;
          const become = (user) => {
            if (user !== model.user) model.changes.push(user !== null);
            model.user = user;
            model.idleSeconds = 0;
          };
          const tokens = (user, serial) => ({
            token: `${user}/${serial}`,
            refresh_token: `${user}/${serial}`,
            expires_in: 600,
          });

          backend.on('POST /auth/login', ({ json }) => new Promise((answer) => pending.push({ ...json, answer })));
          backend.on('POST /auth/refresh', ({ json: { refresh_token: token } }) => {
            if (spent.has(token)) faults.push(`${token} was spent twice`);
            spent.add(token);
            return new Promise((answer) => pending.push({ token, answer }));
          });
          backend.on('POST /api/data', ({ json, headers }) => {
            if (headers.authorization && userOf(headers.authorization) !== json.madeFor)
              faults.push(`${json.madeFor}'s request went out as ${headers.authorization}`);
            return reply(401);
          });

          const actions = {
            login({ tab: index }) {
              tabs[index].auth.login({ tab: index, turn: (model.logins += 1) }).catch(() => {});
            },
            logout({ tab: index }) {
              model.overtakenBelow.fill(model.logins + 1);
              become(null);
              return tabs[index].auth.logout();
            },
            request({ tab: index }) {
              tabs[index].http.fetch('/api/data', { method: 'POST', body: JSON.stringify({ madeFor: model.user }) });
            },
            expire() {
              model.idleSeconds += 700;
              if (model.user && model.idleSeconds >= IDLE.afterSeconds) {
                reached.add('idle logout');
                become(null);
              }
              return clock.pass(700_000);
            },
            input() {
              if (isWarned()) reached.add('input during the warning');
              else model.idleSeconds = 0;
              dispatchEvent(new Event('keydown'));
            },
            stay({ tab: index }) {
              if (isWarned()) reached.add('stay during the warning');
              model.idleSeconds = 0;
              return tabs[index].get(IdleLogout).stay();
            },
            answer({ pick, outcome }) {
              const [call] = pending.splice(pick % pending.length, 1);
              if (!call) return;
              const counts = call.token
                ? userOf(call.token) === model.user
                : call.turn >= model.overtakenBelow[call.tab];
              reached.add(`${counts ? 'timely' : 'late'} ${call.token ? 'refresh' : 'login'} ${outcome}`);
              if (call.token) {
                if (outcome === 503) spent.delete(call.token);
                if (outcome === 400 && counts) become(null);
              } else if (outcome === 200 && counts) {
                model.overtakenBelow[call.tab] = call.turn;
                become(`user${call.turn}`);
              }
              call.answer(
                outcome === 200
                  ? tokens(call.token ? userOf(call.token) : `user${call.turn}`, spent.size)
                  : reply(outcome),
              );
            },
          };

          try {
            for (const action of steps) {
              await actions[action.kind](action);
              await clock.settle();
              await until(
                () =>
                  tabs.every(
                    ({ auth, get }) =>
                      userOf(auth.getAccessToken()) === model.user &&
                      auth.authenticated === (model.user !== null) &&
                      (get(IdleLogout).secondsLeft !== null) === isWarned(),
                  ),
                5000,
              );
            }
            for (const app of tabs)
              faults.push(
                ...(String(app.published('auth:change').map(({ authenticated }) => authenticated)) ===
                String(model.changes)
                  ? []
                  : ['auth:change was not once a change']),
              );
            if (!model.user && Object.keys(localStorage).length) faults.push('something is stored while signed out');
            if (faults.length) throw new Error(faults.join('; '));
          } finally {
            for (const app of tabs) app.stop();
            localStorage.clear();
          }
        }),
        { seed: 7, numRuns: 61, endOnFailure: true, examples: [[THROUGH_A_WARNING]] },
      );

      expect([...reached]).toEqual(
        jasmine.arrayContaining([
          'idle logout',
          'input during the warning',
          'stay during the warning',
          'late login 200',
          'late refresh 200',
          'timely refresh 200',
          'timely refresh 400',
          'timely refresh 503',
        ]),
      );
    }, 180_000);
  }
});
