import escape from 'escape-html';
import type { Express } from 'express';
import type { Transport } from 'nodemailer';
import { notFound, sendError } from '../http/errors.js';
import { createSite } from '../http/site.js';
import { pageAssets, Pages } from './pages.js';

const KEPT_MAILS = 100;

interface Mail {
  to: string;
  subject: string;
  text: string;
  sentAt: string;
}

/** Stands in for a mail server. It keeps mails in memory only, since they hold working links. */
export class Inbox {
  /** Newest first. */
  mails: Mail[] = [];

  readonly transport: Transport = {
    name: 'inbox',
    version: '1',
    send: ({ data, message }, done) => {
      const envelope = message.getEnvelope();
      const mail = {
        to: envelope.to.join(', '),
        subject: String(data.subject),
        text: String(data.text),
        sentAt: new Date().toISOString(),
      };
      this.mails = [mail, ...this.mails].slice(0, KEPT_MAILS);
      done(null, { envelope, messageId: message.messageId() });
    },
  };
}

function paragraph(text: string): string {
  const isLink = /^https?:\/\/\S+$/.test(text);
  return isLink ? `<p><a href="${escape(text)}">${escape(text)}</a></p>` : `<p>${escape(text)}</p>`;
}

const article = ({ to, subject, text, sentAt }: Mail): string => `
  <article>
    <h2>${escape(subject)}</h2>
    <p class="envelope">To ${escape(to)} at <time datetime="${sentAt}">${new Date(sentAt).toLocaleTimeString()}</time></p>
    ${text.split('\n\n').map(paragraph).join('')}
  </article>`;

export function inboxSite(origin: string, inbox: Inbox): Express {
  const pages = new Pages('Local mail', 'inbox', 'Unless SMTP_URL is set, the mail for every address arrives here.');
  return createSite(origin)
    .use(pageAssets)
    .get('/', (_, response) => {
      const lead = inbox.mails.length ? 'The newest mail is first.' : 'No mail yet.';
      response.send(
        pages.page('Inbox', `<p>${lead} <a href="/">Check again</a></p>${inbox.mails.map(article).join('')}`),
      );
    })
    .get('/mails.json', (_, response) => {
      response.json(inbox.mails);
    })
    .use(notFound)
    .use(sendError);
}
