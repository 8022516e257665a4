import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { describe, it } from 'node:test';
import sqlite from 'node-sqlite3-wasm';
import { root } from '../../scripts/project.js';
import { databaseText } from './support/account.js';
import { directTokens, oauth1Answer, oauth2Answer, postToProvider } from './support/provider-visit.js';
import { ADMIN, startServer, temporaryFolder } from './support/server.js';

function dataFolder(t) {
  const folder = temporaryFolder();
  t.after(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

describe('starting the sample', () => {
  it('stores passwords as costly scrypt hashes, and logs in with them', async (t) => {
    const server = await startServer({}, { realPasswordCost: true });
    t.after(() => server.stop());
    assert.deepEqual(new Set(databaseText(server).match(/scrypt\$\d+\$\d+\$\d+/g)), new Set(['scrypt$32768$8$3']));
    assert.ok(!databaseText(server).includes(ADMIN.password));
    assert.ok((await server.login(ADMIN)).access_token);
    assert.equal((await server.login({ ...ADMIN, password: 'wrong' })).access_token, undefined);
  });

  it('keeps accounts, sessions, donations and the providers working after a restart on other ports', async (t) => {
    const server = await startServer({ ACCESS_TOKEN_SECONDS: '600' });
    t.after(() => server.stop());
    const { access_token: token, refresh_token } = await server.login(ADMIN);
    const direct = await directTokens(server, 'demo-one', {
      params: { scope: 'openid offline_access', prompt: 'consent' },
    });
    await server.call('POST /api/donations', { token, body: { candidateId: 1, cents: 700 } });

    await server.restart();

    const { body: report } = await server.call('GET /report', { site: 'reports', token });
    assert.deepEqual([report.totalCents, report.standings.length], [700, 4]);
    assert.equal((await server.refresh(refresh_token)).status, 200);
    assert.ok((await server.login(ADMIN)).access_token);
    assert.ok(
      (
        await postToProvider(server, '/token', {
          grant_type: 'refresh_token',
          client_id: 'donations-browser',
          refresh_token: direct.refresh_token,
        })
      ).access_token,
    );
    assert.equal((await server.call('POST /auth/local', { body: await oauth2Answer(server, 'demo-one') })).status, 200);
    assert.equal((await server.call('POST /auth/classic', { body: await oauth1Answer(server, '1001') })).status, 200);
  });

  it('refuses a database of a newer schema, and leaves it as it is', async (t) => {
    const file = path.join(dataFolder(t), 'sample.sqlite');
    const db = new sqlite.Database(file);
    db.exec('PRAGMA user_version = 99');
    db.close();
    const before = fs.readFileSync(file);
    await assert.rejects(
      startServer({ SAMPLE_DATA: path.dirname(file) }),
      /schema version 99, and this sample knows versions up to 4/,
    );
    assert.deepEqual(fs.readFileSync(file), before);
  });

  it('names a file that is no database', async (t) => {
    const folder = dataFolder(t);
    fs.writeFileSync(path.join(folder, 'sample.sqlite'), 'junk'.repeat(100));
    await assert.rejects(startServer({ SAMPLE_DATA: folder }), /sample\.sqlite: file is not a database/);
  });

  for (const [env, message] of [
    [{ PORT: 'eighty' }, /PORT must be a whole number/],
    [{ PORT: '65535' }, /PORT must be a whole number from 0 to 65530/],
    [{ SMTP_URL: 'user:hunter2@localhost' }, /^(?!.*hunter2).*SMTP_URL must look like/],
    [{ GITHUB_CLIENT_ID: 'x' }, /Set GITHUB_CLIENT_SECRET too/],
    [{ AUTH0_DOMAIN: 'https://tenant.example.test', AUTH0_CLIENT_ID: 'x', AUTH0_AUDIENCE: 'x' }, /bare host name/],
  ]) {
    it(`refuses ${JSON.stringify(env)}`, () => assert.rejects(startServer(env), message));
  }

  it('says which port is taken, and what to do', async (t) => {
    const other = net.createServer().listen(0, '127.0.0.1');
    t.after(() => other.close());
    await once(other, 'listening');
    const { port } = other.address();
    const env = { ...process.env, PORT: String(port), SAMPLE_DATA: dataFolder(t) };
    const { status, stderr } = spawnSync(process.execPath, ['scripts/start.js'], {
      cwd: root,
      env,
      encoding: 'utf8',
      timeout: 300_000,
    });
    assert.equal(status, 1);
    assert.match(stderr, new RegExp(`Port ${port} is in use.*Set PORT`));
    assert.doesNotMatch(stderr, /\n\s+at /);
  });
});
