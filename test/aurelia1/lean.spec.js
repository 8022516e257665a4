import { startPlugin } from '../support/aurelia1-app.js';
import { Container } from 'aurelia-framework';
import * as main from '../../src/index.ts';
import * as lean from '../../src/lean.ts';

describe('the lean entry for Aurelia 1', () => {
  it("has the main entry's exports, and the six features", () => {
    expect(Object.keys(lean).sort()).toEqual(
      [...Object.keys(main), 'cookieSession', 'oauth', 'popups', 'redirects', 'renewal', 'userProfile'].sort(),
    );
  });

  it('merges the lists of features, and keeps the options that were set between them', () => {
    const config = new lean.BaseConfig();
    config.configure({ features: [lean.renewal()], refreshTokenUrl: '/refresh' });
    config.configure({ features: [lean.cookieSession(), lean.renewal()] });
    const { features, refreshTokenUrl, session } = config.current;
    expect([features, refreshTokenUrl, session]).toEqual([[lean.renewal(), lean.cookieSession()], '/refresh', 'token']);
  });

  it("takes a value that asks for nothing, without the option's feature", () => {
    const config = new lean.BaseConfig();
    expect(() => config.configure({ session: 'token', refreshTokenUrl: null, platform: 'browser' })).not.toThrow();
  });

  it('works in a container with no configure', () => {
    const auth = new Container().get(lean.AuthService);
    auth.setToken('opaque', true);
    expect(auth.isAuthenticated()).toBeTrue();
    auth.core().stop();
  });

  it('names the mistake of importing from both entries', async () => {
    const app = await startPlugin({}, { entry: lean });
    expect(() => app.get(main.AuthService)).toThrowError(/both aurelia-signin and aurelia-signin\/lean/);
  });
});
