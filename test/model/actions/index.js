// What the two users, the server and time can do. A sequence draws each step from those that can be done just then.
import { DIALOG } from './dialog.js';
import { REQUESTS } from './requests.js';
import { SIGN_INS } from './sign-ins.js';
import { TABS } from './tabs.js';
import { TIME } from './time.js';

/**
 * An action with `inTab(world, tab)` is done in a tab for which that holds, and any other whenever `when(world)` does.
 * It is drawn by its `weight`, with one value of each of its `choices`, whose first is the plainest.
 * `calls` are the kinds of call that trouble may befall meanwhile.
 */
export const ACTIONS = { ...TABS, ...SIGN_INS, ...REQUESTS, ...TIME, ...DIALOG };
