import { fileURLToPath } from 'node:url';
import escape from 'escape-html';
import express, { type RequestHandler } from 'express';

export interface StandInAccount {
  id: string;
  name: string;
  label: string;
}

export const pageAssets: RequestHandler = express.static(fileURLToPath(new URL('assets', import.meta.url)));

/** The few pages of a stand-in. */
export class Pages {
  constructor(
    private readonly brand: string,
    private readonly theme: 'openid' | 'oauth1' | 'inbox',
    private readonly footer = 'A stand-in provider on your own machine. Its demo accounts need no password.',
  ) {}

  /** Posts `account` with the chosen id, or with none to cancel. */
  chooseAccount(appName: string, accounts: StandInAccount[]): string {
    const buttons = accounts.map(
      ({ id, name, label }) => `
      <button class="account" name="account" value="${escape(id)}"><strong>${escape(name)}</strong> <span>${escape(label)}</span></button>`,
    );
    return this.page(
      'Choose an account',
      `
      <p>to continue to <strong>${escape(appName)}</strong></p>
      <form method="post">${buttons.join('')}<button class="quiet">Cancel</button></form>`,
    );
  }

  /** `form` is oidc-provider's own markup, which holds its CSRF token. */
  confirmLogout(form: string): string {
    return this.page(
      `Sign out of ${this.brand}?`,
      `
      <p>You have left the app. Signing out here ends your session in every app that uses ${escape(this.brand)}.</p>
      ${form}
      <button class="main" form="op.logoutForm" name="logout" value="yes">Sign out</button>
      <button class="quiet" form="op.logoutForm">Stay signed in</button>`,
    );
  }

  message(title: string, text: string): string {
    return this.page(title, `<p>${escape(text)}</p>`);
  }

  /** `content` is HTML. */
  page(title: string, content: string): string {
    return `<!doctype html>
<html lang="en" class="${this.theme}">
<head>
  <meta charset="utf-8">
  <meta name="viewport" content="width=device-width, initial-scale=1">
  <title>${escape(title)} | ${escape(this.brand)}</title>
  <link rel="icon" href="/key.svg">
  <link rel="stylesheet" href="/provider.css">
</head>
<body>
  <main>
    <p class="brand"><img src="/key.svg" alt="" width="32" height="32"> ${escape(this.brand)}</p>
    <h1>${escape(title)}</h1>
    ${content}
  </main>
  <footer>${escape(this.footer)}</footer>
</body>
</html>`;
  }
}
