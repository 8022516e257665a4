import { grantedBy, refreshTargets } from '../../src/oidc/grant.ts';

describe("a renewal for Entra's .default", () => {
  const asked = 'openid offline_access api://shop/.default';
  const replied = 'api://shop/read api://shop/.default';
  const firstScope = (granted) => refreshTargets(granted, {})[0].scope;

  it('names the scope that was asked for, and not the mix in the reply', () => {
    expect(firstScope(grantedBy({ scope: asked }, replied))).toBe(asked);
    expect(firstScope(grantedBy({ scope: 'openid api://shop/read' }, replied))).toBe('openid api://shop/read');
  });

  it('does so for the mix that release 0.2.0 has stored', () => {
    expect(firstScope({ scope: `openid offline_access ${replied}` })).toBe(asked);
  });
});
