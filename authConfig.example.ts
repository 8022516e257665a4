// Copy this file into your app, and give it to the plugin in main.ts:
//   aurelia.use.plugin(PLATFORM.moduleName('aurelia-signin'), authConfig);
// Everything in it is public. A provider's client secret belongs on the backend.
import type { AuthOptions } from 'aurelia-signin';

const everywhere: AuthOptions = {
  // The backend's endpoints, below baseUrl.
  loginUrl: '/auth/login',
  signupUrl: '/auth/signup',
  profileUrl: '/auth/me',
  // Leave these two out if the backend has no refresh tokens.
  refreshTokenUrl: '/auth/refresh',
  logoutUrl: '/auth/logout',

  // Where the token is in a reply: a key, a dotted path or a function.
  responseTokenProp: 'access_token',

  // Where a signed-out visitor goes, and where a user goes who lacks a route's role.
  loginRoute: '/login',
  forbiddenRoute: '/forbidden',
  // Where a login leads when there is no page to return to, and where a logout leads.
  loginRedirect: '/',
  logoutRedirect: '/',
};

const development: AuthOptions = {
  ...everywhere,
  baseUrl: 'http://localhost:3000/',
  providers: {
    // A preset needs only your client ID. The backend exchanges the code at /auth/google.
    google: { clientId: 'your-development-id.apps.googleusercontent.com' },
    github: { clientId: 'your-development-id' },
  },
};

const production: AuthOptions = {
  ...everywhere,
  baseUrl: 'https://api.example.com/',
  // The token goes to the page's origin, to baseUrl's, and to these.
  allowedOrigins: ['https://reports.example.com'],
  providers: {
    // With a copy of the package's callback.html, the popup closes without loading the app.
    google: { clientId: 'your-id.apps.googleusercontent.com', redirectUri: 'https://app.example.com/callback.html' },
    github: { clientId: 'your-id', redirectUri: 'https://app.example.com/callback.html' },
  },
};

export const authConfig: AuthOptions = location.hostname === 'localhost' ? development : production;
