import type { Destinations, Redirect } from '../access/destinations.js';
import type { PageWatch } from '../access/page-watch.js';
import { isWebAddress } from '../base/address.js';
import { waitAtMost } from '../base/waiting.js';
import type { Context } from '../config/context.js';
import type { KeeperOf } from '../session/keeper.js';
import type { Session } from '../session/session.js';

/** How long `logout` keeps its caller waiting for the server. The call itself goes on. */
const LOGOUT_WAIT_MS = 2000;

/** Ends the session here at once, tells its issuer, and navigates. */
export type Logout = (redirect?: Redirect) => Promise<void>;

interface Parts {
  session: Session;
  keeperOf: KeeperOf;
  destinations: Destinations;
  pageWatch: PageWatch;
}

export function createLogout({ options, host, events }: Context, parts: Parts): Logout {
  const { session, keeperOf, destinations, pageWatch } = parts;

  return async (redirect) => {
    const keeper = keeperOf(session.get());
    const from = host.navigation.route();
    // First, so that what the keeper stores about this logout is there when other tabs hear of it.
    const told = keeper.signOut({ stay: redirect === true }).catch(events.report);
    session.end('logout');
    events.publish('auth:logout');
    const answered = waitAtMost(LOGOUT_WAIT_MS, told);
    // A subscriber's own navigation stands.
    const onward = from !== host.navigation.route() || redirect;
    // A page that is left can neither hear the server's answer nor visit a logout page.
    const leavesApp = isWebAddress(destinations.of(onward, options.logoutRedirect) || '');
    if (leavesApp) await (keeper.mayLeave ? told : answered);
    pageWatch.afterLogout(onward);
    await answered;
  };
}
