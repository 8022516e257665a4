// The manual's recipes as the journey wants them: each as printed, on its stand-in.
import { relyingParty } from '../../support/authenticator.js';
import { startSite } from '../../support/site.js';
import { CODE, RECOVERY_CODE } from '../account/parts.js';
import { recipe } from '../manual.js';
import { serveStandIn } from '../stand-in.js';
import { baseFormat, wireFormats } from '../wire-formats.js';
import { devise } from './devise.js';
import { fortify } from './fortify.js';
import { jhipster } from './jhipster.js';
import { pocketbase } from './pocketbase.js';
import { supabase } from './supabase.js';

const SIGNUP = ['signup', 'weakPassword'];
const PAGE_OF_MAIL = { reset: 'reset', verification: 'verify' };

/** `more(server)` gives what differs from the usual stand-in. */
const onStandIn = (format, { confirms = false, more } = {}) => ({
  standIn: true,
  async start(t, { appOrigin }) {
    const site = await startSite();
    t.after(site.close);
    // The form asks for a passkey's options as soon as it is shown.
    const serve =
      format.serve && ((standIn) => format.serve(Object.assign(standIn, { party: relyingParty(appOrigin) })));
    const server = Object.assign(serveStandIn(site, { ...format, serve }), { confirms });
    const mark = (user, facts) => void Object.assign(server.user(user.email), facts);
    function linkIn({ kind, secret, to }) {
      const fields = (format[kind] ?? format.recoveryLink)(secret, to);
      return { link: `${appOrigin}/${PAGE_OF_MAIL[kind]}?${new URLSearchParams(fields)}` };
    }
    return {
      url: site.url,
      api: `${site.url}/things`,
      addUser({ email, username, password }) {
        for (const name of [email, username]) server.accounts.set(name, password);
        server.emails?.set(username, email);
      },
      mails: (email) => server.mail.sent.filter(({ to }) => to === email).map(linkIn),
      lock: (user) => mark(user, { isLocked: true }),
      giveRole: (user) => mark(user, { isAdmin: true }) ?? 'ROLE_ADMIN',
      enrol: (user) => mark(user, { hasFactor: true }) ?? { code: () => CODE, recoveryCodes: [RECOVERY_CODE] },
      ...more?.(mark),
    };
  },
});

/** PocketBase's second factor is a code that the user has mailed. */
async function mailedCode({ press, isTold }) {
  await press('Send me a code');
  await isTold(/on its way/);
  return CODE;
}

export default [
  {
    ...recipe('laravel.md', 'Laravel Sanctum with cookies'),
    ...onStandIn(fortify),
    flows: [...SIGNUP, 'user', 'twoFactor', 'recoveryCode', 'reset', 'revocation'],
    says: { wrongLogin: /^Wrong credentials/ },
  },
  {
    ...recipe('laravel.md', 'Laravel Sanctum with tokens'),
    ...onStandIn(baseFormat('Laravel Sanctum with tokens')),
    flows: [],
    says: { wrongLogin: /^Wrong credentials/ },
  },
  { ...recipe('laravel.md', 'Laravel Passport'), ...onStandIn(baseFormat('Laravel Passport')), flows: ['renewal'] },
  {
    ...recipe('supabase.md', 'Supabase'),
    ...onStandIn(supabase, { confirms: true }),
    flows: [...SIGNUP, 'confirm', 'resend', 'lock', 'user', 'renewal', 'twoFactor', 'reset', 'revocation'],
    says: { taken: false },
  },
  {
    ...recipe('pocketbase.md', 'PocketBase'),
    ...onStandIn(pocketbase, {
      confirms: true,
      more: (mark) => ({ enrol: (user) => mark(user, { hasFactor: true }) ?? { code: mailedCode } }),
    }),
    flows: [...SIGNUP, 'confirm', 'resend', 'renewal', 'twoFactor', 'reset'],
    says: { taken: /unique/ },
  },
  {
    ...recipe('rails.md', 'devise-jwt'),
    ...onStandIn(devise),
    flows: [...SIGNUP, 'lock', 'revocation'],
    says: { wrongLogin: /^Invalid Email or password/ },
  },
  {
    ...recipe('jhipster.md', 'JHipster'),
    ...onStandIn(jhipster, { confirms: true }),
    flows: [...SIGNUP, 'confirm', 'user', 'roles'],
    says: { weak: /between 4 and 100/ },
  },
  { ...recipe('nestjs.md', 'NestJS'), ...onStandIn(baseFormat('NestJS')), flows: ['user'] },
  {
    ...recipe('aspnet.md', 'OWIN'),
    ...onStandIn(wireFormats.find(({ heading, renewal }) => heading === 'OWIN' && renewal)),
    flows: ['renewal'],
  },
  {
    ...recipe('django.md', 'djangorestframework-jwt'),
    ...onStandIn(baseFormat('djangorestframework-jwt')),
    flows: ['renewal'],
    says: { wrongLogin: /^Unable to log in/ },
  },
];
