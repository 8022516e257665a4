// The watchlist sample's own nav bar, tested as an app would test it.
import { Aurelia, CustomElement } from 'aurelia';
import { AuthConfiguration, IAuthService } from 'aurelia-signin/aurelia2';
import { signInAs } from 'aurelia-signin/testing';
import { NavBar } from '../../sample/watchlist/src/elements/nav-bar.ts';
import { WatchlistApp } from '../../sample/watchlist/src/watchlist-app.ts';
import { until } from '../support/waiting.js';

describe("The watchlist's nav bar", () => {
  let aurelia;
  let host;
  const texts = (selector) => [...host.querySelectorAll(selector)].map(({ textContent }) => textContent);

  /** `claims` signs a user in before the first render. */
  async function render(claims) {
    spyOn(window, 'fetch');
    host = document.createElement('div');
    aurelia = new Aurelia().register(AuthConfiguration, NavBar);
    if (claims) signInAs(aurelia.container.get(IAuthService), claims);
    const Page = CustomElement.define(
      { name: 'test-page', template: '<nav-bar routes.bind="routes"></nav-bar>' },
      class {
        routes = WatchlistApp.routes.filter(({ nav }) => nav !== false);
      },
    );
    await aurelia.app({ host, component: Page }).start();
  }
  afterEach(() => aurelia.stop(true));

  it('offers a visitor the films and a sign-in', async () => {
    await render();
    expect([texts('nav a'), texts('button')]).toEqual([['Films'], ['Sign in']]);
  });

  it('shows a user their name and their watchlist', async () => {
    await render({ sub: '1', name: 'Demo User' });
    expect([texts('nav a'), texts('.user span'), texts('button')]).toEqual([
      ['Films', 'My watchlist'],
      ['Demo User'],
      ['Sign out'],
    ]);
    expect(fetch).not.toHaveBeenCalled();
  });

  it('follows a sign-in and a click on "Sign out"', async () => {
    await render();
    signInAs(aurelia.container.get(IAuthService), { name: 'Demo User' });
    await until(() => texts('nav a').length === 2 && texts('button')[0] === 'Sign out');
    host.querySelector('button').click();
    await until(() => texts('button')[0] === 'Sign in');
    expect(texts('nav a')).toEqual(['Films']);
  });
});
