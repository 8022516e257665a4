import { failure } from '../support/waiting.js';
import { fakeProvider } from './fake-provider.js';

describe('singleSignOn', () => {
  it('is refused on a second provider', async () => {
    const op = fakeProvider();
    const providers = { other: op.provider({ singleSignOn: true }) };
    const error = await failure(op.start({ singleSignOn: true }, { providers }));
    expect([error.code, error.message]).toEqual(['config', jasmine.stringContaining('one provider at most')]);
  });
});
