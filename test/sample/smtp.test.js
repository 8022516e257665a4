import assert from 'node:assert/strict';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { describe, it } from 'node:test';
import { SMTPServer } from 'smtp-server';
import { until } from '../support/waiting.js';
import { mailsTo, readMail } from './support/account.js';
import { DONOR, startServer } from './support/server.js';

const fromQuotedPrintable = (raw) =>
  raw.replaceAll('=\r\n', '').replace(/=([\dA-F]{2})/g, (_, hex) => String.fromCharCode(parseInt(hex, 16)));

/** The sample, sending to a mail server on loopback whose password is "p@ss word". */
async function startWithSmtp(t, password) {
  const received = [];
  const smtp = new SMTPServer({
    disabledCommands: ['STARTTLS'],
    disableReverseLookup: true,
    allowInsecureAuth: true,
    onAuth: (login, _, done) =>
      login.password === 'p@ss word' ? done(null, { user: login.username }) : done(new Error('Wrong password')),
    async onData(stream, { envelope }, done) {
      const to = envelope.rcptTo.map(({ address }) => address);
      received.push({ from: envelope.mailFrom.address, to, text: fromQuotedPrintable(await text(stream)) });
      done();
    },
  });
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  t.after(() => new Promise((resolve) => smtp.close(resolve)));
  const server = await startServer({
    SMTP_URL: `smtp://sample:${encodeURIComponent(password)}@127.0.0.1:${smtp.server.address().port}`,
    MAIL_FROM: 'Birds <birds@example.test>',
  });
  t.after(() => server.stop());
  return { server, received };
}

describe('the sample with SMTP_URL', () => {
  it('sends a working link through the mail server, and nothing to the inbox', async (t) => {
    const { server, received } = await startWithSmtp(t, 'p@ss word');
    await server.call('POST /auth/email-code', { body: { email: DONOR.email } });
    const { from, to, fields } = readMail(await until(() => received[0]));
    assert.deepEqual([from, to], ['birds@example.test', [DONOR.email]]);
    assert.ok((await server.call('POST /auth/email-code/verify', { body: fields })).body.access_token);
    assert.deepEqual(await mailsTo(server, DONOR.email), []);
    assert.equal((await server.call('GET /config.json')).body.inboxUrl, undefined);
  });

  it('answers as ever when the mail server refuses, and logs why with no secret', async (t) => {
    const { mock: log } = t.mock.method(console, 'error', () => {});
    const { server } = await startWithSmtp(t, 'hunter2');
    assert.equal((await server.call('POST /auth/forgot-password', { body: { email: DONOR.email } })).status, 202);
    const line = (await until(() => log.calls[0])).arguments.join(' ');
    assert.match(line, /"Choose a new password" to user 1 was not sent: .*Wrong password/);
    assert.doesNotMatch(line, /hunter2|token=/);
  });
});
