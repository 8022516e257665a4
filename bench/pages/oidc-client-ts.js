import { IndexedDbDPoPStore, UserManager, WebStorageStateStore } from 'oidc-client-ts';
import { expose } from './loops.js';

expose(async () => {
  const query = new URLSearchParams(location.search);
  const manager = new UserManager({
    authority: window.setup.provider,
    client_id: 'bench',
    redirect_uri: `${location.origin}/`,
    userStore: new WebStorageStateStore({ store: localStorage }),
    // Where refreshes are counted, its timer would add its own to those that are asked for.
    automaticSilentRenew: !query.has('on-demand'),
    dpop: query.has('dpop') ? { store: new IndexedDbDPoPStore() } : undefined,
  });
  await (query.has('code') ? manager.signinPopupCallback() : manager.getUser());
  let user;
  return {
    isAuthenticated: async () => (await manager.getUser())?.expired === false,
    async freshToken() {
      const stored = await manager.getUser();
      return (stored.expired ? await manager.signinSilent() : stored).access_token;
    },
    proof: async () => manager.dpopProof(`${location.origin}/api/data`, (user ??= await manager.getUser()), 'GET'),
    popup: () => manager.signinPopup(),
    logout: () => manager.removeUser(),
  };
});
