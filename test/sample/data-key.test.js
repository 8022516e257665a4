import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, it } from 'node:test';
import { fixtureFile, recorded } from '../promises/support/releases.js';
import { appCode, databaseText, turnOnTwoFactor, verifiedUser } from './support/account.js';
import { startServer, temporaryFolder } from './support/server.js';

describe("the secrets of the sample's second factors", () => {
  async function statusOfCode(server, login, secret) {
    const body = { challenge: (await server.login(login)).challenge, code: appCode(secret, Date.now() + 30_000) };
    return (await server.call('POST /auth/two-factor', { body })).status;
  }

  it('are stored under a key that is kept beside the database, and the server starts with no other', async (t) => {
    const server = await startServer({ DATA_KEY: '' });
    t.after(() => server.stop());
    const user = await verifiedUser(server);
    const { secret } = await turnOnTwoFactor(server, user.access_token);
    const file = path.join(server.dataFolder, 'data.key');
    const key = fs.readFileSync(file, 'utf8').trim();
    assert.equal(fs.statSync(file).mode & 0o077, 0);
    for (const text of [secret, key]) assert.ok(!databaseText(server).includes(text));
    await server.restart();

    const another = (DATA_KEY) => startServer({ SAMPLE_DATA: server.dataFolder, DATA_KEY });
    await assert.rejects(another('ab'.repeat(32)), /encrypted with another key than DATA_KEY/);
    await assert.rejects(another('too short'), /DATA_KEY must hold 64 hex digits/);
    fs.rmSync(file);
    await assert.rejects(another(''), /Restore .*data\.key, or set DATA_KEY/);
    assert.ok(!fs.existsSync(file));

    await server.restart({ DATA_KEY: key });
    assert.equal(await statusOfCode(server, user, secret), 200);
  });

  for (const [release, { time, guarded, users }] of recorded('sample.json')) {
    it(`leave no trace in the upgraded database of ${release}, whose sessions are listed`, async (t) => {
      t.mock.timers.enable({ apis: ['Date'], now: time + 60_000 });
      const dataFolder = temporaryFolder();
      t.after(() => fs.rmSync(dataFolder, { recursive: true }));
      fs.copyFileSync(fixtureFile(release, 'sample.sqlite'), path.join(dataFolder, 'sample.sqlite'));
      const server = await startServer({ SAMPLE_DATA: dataFolder });
      t.after(() => server.stop());

      const { access_token: token } = (await server.refresh(users.admin.tokens.refresh_token)).body;
      const [session] = (await server.call('GET /auth/sessions', { token })).body;
      assert.deepEqual([session.current, session.lastActiveAt], [true, new Date().toISOString()]);
      if (!guarded) return;
      assert.ok(!databaseText({ dataFolder }).includes(guarded.secret));
      assert.equal(await statusOfCode(server, guarded.login, guarded.secret), 200);
    });
  }
});
