import type { Adapter, AdapterPayload } from 'oidc-provider';
import type { Database } from '../store/database.js';

/** Keeps one kind of oidc-provider's records (sessions, grants, tokens) in SQLite, so that they outlive a restart. */
export class IdentityRecords implements Adapter {
  constructor(
    private readonly db: Database,
    private readonly model: string,
  ) {}

  async upsert(id: string, payload: AdapterPayload, expiresInSeconds: number): Promise<void> {
    this.db.run('DELETE FROM provider_records WHERE expires_at <= ?', Date.now());
    this.db.run(
      'REPLACE INTO provider_records VALUES (?, ?, ?, ?)',
      this.model,
      id,
      JSON.stringify(payload),
      Date.now() + expiresInSeconds * 1000,
    );
  }

  async find(id: string): Promise<AdapterPayload | undefined> {
    return this.findWhere('id = ?', id);
  }

  async findByUid(uid: string): Promise<AdapterPayload | undefined> {
    return this.findWhere("json ->> 'uid' = ?", uid);
  }

  async findByUserCode(userCode: string): Promise<AdapterPayload | undefined> {
    return this.findWhere("json ->> 'userCode' = ?", userCode);
  }

  async consume(id: string): Promise<void> {
    this.db.run(
      "UPDATE provider_records SET json = json_set(json, '$.consumed', unixepoch()) WHERE model = ? AND id = ?",
      this.model,
      id,
    );
  }

  async destroy(id: string): Promise<void> {
    this.db.run('DELETE FROM provider_records WHERE model = ? AND id = ?', this.model, id);
  }

  async revokeByGrantId(grantId: string): Promise<void> {
    this.db.run("DELETE FROM provider_records WHERE model = ? AND json ->> 'grantId' = ?", this.model, grantId);
  }

  private findWhere(condition: string, value: string): AdapterPayload | undefined {
    const row = this.db.get<{ json: string }>(
      `SELECT json FROM provider_records WHERE model = ? AND expires_at > ? AND ${condition}`,
      this.model,
      Date.now(),
      value,
    );
    return row && (JSON.parse(row.json) as AdapterPayload);
  }
}
