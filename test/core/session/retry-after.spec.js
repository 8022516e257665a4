import { startPlugin } from '../../support/aurelia1-app.js';
import { fakeClock } from '../../support/clock.js';
import { fakeBackend, reply } from '../../support/fake-backend.js';
import { renewing, rotatingApi } from '../../support/rotating-api.js';
import { until } from '../../support/waiting.js';

describe("a server's Retry-After holds", () => {
  let backend;
  let api;
  let clock;
  beforeEach(() => {
    backend = fakeBackend();
    api = rotatingApi(backend, 3600);
    clock = fakeClock();
  });
  afterEach(() => clock.uninstall());

  const renew = (app) => app.auth.updateToken().catch(() => undefined);
  const WAYS_TO_RENEW = {
    'a call of updateToken': renew,
    'a 401': (app) => (api.revoke(), app.http.fetch('/api/data')),
    'the network coming back': () => dispatchEvent(new Event('online')),
    'the tab being shown': () => document.dispatchEvent(new Event('visibilitychange')),
    'a call of configure': (app) => app.config.configure({ refreshMarginSeconds: 3000 }),
    'another tab': async () => renew(await startPlugin(renewing)),
    'a reload': async (app) => (app.stop(), renew(await startPlugin(renewing))),
  };

  for (const [way, act] of Object.entries(WAYS_TO_RENEW)) {
    it(`against ${way}`, async () => {
      const app = await startPlugin(renewing);
      await app.auth.login('a', 'b');
      backend.on('POST /auth/refresh', reply(429, {}, { 'retry-after': '120' }));
      await renew(app);
      backend.on('POST /auth/refresh', api.refresh);

      await clock.pass(60_000);
      await act(app);
      await clock.pass(59_000);
      expect(api.refreshes()).toBe(1);

      await clock.pass(1001);
      await renew(way === 'a reload' ? await startPlugin(renewing) : app);
      await until(() => api.serial > 1);
    });
  }
});
