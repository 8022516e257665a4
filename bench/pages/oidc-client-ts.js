import { UserManager, WebStorageStateStore } from 'oidc-client-ts';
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
  });
  await (query.has('code') ? manager.signinPopupCallback() : manager.getUser());
  return {
    isAuthenticated: async () => (await manager.getUser())?.expired === false,
    async freshToken() {
      const user = await manager.getUser();
      return (user.expired ? await manager.signinSilent() : user).access_token;
    },
    popup: () => manager.signinPopup(),
    logout: () => manager.removeUser(),
  };
});
