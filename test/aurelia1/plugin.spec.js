import { startApp, startPlugin } from '../support/aurelia1-app.js';
import { HttpClient } from 'aurelia-fetch-client';
import { autoinject, Container, DirtyChecker, inject } from 'aurelia-framework';
import * as plugin from '../../src/index.ts';
import { fakeBackend } from '../support/fake-backend.js';
import { jwt } from '../support/jwt.js';
import { until } from '../support/waiting.js';

const { AuthFilterValueConverter, AuthorizeStep, AuthService, BaseConfig, FetchConfig, NextUrl, RefreshToken } = plugin;
const CLASSES = [AuthService, AuthorizeStep, BaseConfig, FetchConfig, NextUrl, RefreshToken, AuthFilterValueConverter];

describe('the container', () => {
  for (const [style, declare] of Object.entries({
    'static inject': (target) => {
      target.inject = CLASSES;
    },
    '@inject': inject(...CLASSES),
    '@autoinject': (target) => {
      Reflect.defineMetadata('design:paramtypes', CLASSES, target);
      autoinject(target);
    },
  })) {
    it(`resolves every class through ${style}, as the same instance in a child container`, async () => {
      class Consumer {
        constructor(...given) {
          this.given = given;
        }
      }
      declare(Consumer);
      const app = await startPlugin();
      const { given } = app.aurelia.container.createChild().get(Consumer);
      expect(
        given.map((instance, index) => instance instanceof CLASSES[index] && instance === app.get(CLASSES[index])),
      ).toEqual(CLASSES.map(() => true));
    });
  }

  it('may have an activation hook, even one that wraps instances in proxies', async () => {
    fakeBackend().on('POST /auth/login', { token: jwt() });
    const container = new Container();
    const activated = new Set();
    container.setHandlerCreatedCallback((handler) => {
      const invoke = handler.invoke.bind(handler);
      handler.invoke = (...args) =>
        CLASSES.includes(handler.fn) ? (activated.add(handler.fn), new Proxy(invoke(...args), {})) : invoke(...args);
      return handler;
    });
    const app = await startApp({}, { container, at: '#/orders' });
    await app.auth.login('a', 'b');
    await app.shows('orders');
    expect([...activated]).toEqual(jasmine.arrayContaining([AuthService, AuthorizeStep, BaseConfig, FetchConfig]));
  });

  it('may hold a subclass of AuthService, which the guard and the filter then ask', async () => {
    class Everybody extends AuthService {
      isAuthenticated() {
        return true;
      }
    }
    const app = await startApp(
      {},
      { at: '#/orders', prepare: ({ container }) => container.registerSingleton(AuthService, Everybody) },
    );
    expect([app.page(), app.nav()]).toEqual(['orders', ['Home', 'Orders']]);
  });

  it('may hold another HttpClient, which auth calls then go through', async () => {
    const http = new HttpClient();
    spyOn(http, 'fetch').and.resolveTo(new Response('{"token":"t"}'));
    const { auth } = await startPlugin(
      {},
      { prepare: ({ container }) => container.registerInstance(HttpClient, http) },
    );
    await auth.login('a', 'b');
    expect([http.fetch.calls.argsFor(0)[0], auth.getAccessToken()]).toEqual(['/auth/login', 't']);
  });
});

describe('views', () => {
  it('follow login, a change of roles and logout, with no dirty checking', async () => {
    const app = await startApp({}, { markup: '<p>${$this.auth.authenticated} ${$this.auth.claims.name}</p>' });
    app.aurelia.root.viewModel.auth = app.auth;
    const showing = (nav, text) =>
      until(() => app.nav().join() === nav && app.host.querySelector('p').textContent === text);
    await showing('Home,Login', 'false ');
    app.auth.setToken(jwt({ name: 'One' }));
    await showing('Home,Orders', 'true One');
    app.auth.setToken(jwt({ name: 'Two', roles: ['admin'] }));
    await showing('Home,Orders,Admin', 'true Two');
    await app.auth.logout();
    await showing('Home,Login', 'false ');
    expect(app.get(DirtyChecker).tracked).toEqual([]);
  });

  it('get an empty list from authFilter before theirs is bound', async () => {
    const filter = (await startPlugin()).get(AuthFilterValueConverter);
    expect([filter.toView(undefined), filter.toView(null, true)]).toEqual([[], []]);
  });

  it("may tell authFilter whether the user is signed in, as with aurelia-auth's", async () => {
    const filter = (await startPlugin()).get(AuthFilterValueConverter);
    const [open, gated, guestsOnly] = [{}, { auth: true }, { auth: false }].map((config) => ({ config }));
    expect(filter.toView([open, gated, guestsOnly], true)).toEqual([open, gated]);
    expect(filter.toView([open, gated, guestsOnly], false)).toEqual([open, guestsOnly]);
  });
});
