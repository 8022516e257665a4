import fs from 'node:fs';
import path from 'node:path';
import sqlite, { type JSValue } from 'node-sqlite3-wasm';
import { StartupError } from '../startup-error.js';
import { MIGRATIONS } from './schema.js';

export class Database {
  private readonly connection: sqlite.Database;

  constructor(folder: string) {
    const file = path.resolve(folder, 'sample.sqlite');
    try {
      // The file holds the signing keys.
      fs.mkdirSync(folder, { recursive: true, mode: 0o700 });
      this.connection = new sqlite.Database(file);
    } catch (error) {
      throw new StartupError(
        `Cannot open ${file}: ${(error as Error).message}. Set SAMPLE_DATA to a folder that you can write to.`,
      );
    }
    try {
      this.migrate(file);
    } catch (error) {
      this.close();
      if (error instanceof StartupError) throw error;
      const { message } = error as Error;
      const remedy = message.includes('locked')
        ? `If no other sample is running, delete ${file}.lock.`
        : 'Delete it to start afresh.';
      throw new StartupError(`Cannot use ${file}: ${message}. ${remedy}`);
    }
  }

  all<Row>(sql: string, ...values: JSValue[]): Row[] {
    return this.connection.all(sql, values) as Row[];
  }

  get<Row>(sql: string, ...values: JSValue[]): Row | undefined {
    return this.all<Row>(sql, ...values)[0];
  }

  /** Returns the id of the last row inserted. */
  run(sql: string, ...values: JSValue[]): number {
    return Number(this.connection.run(sql, values).lastInsertRowid);
  }

  /** One inside another becomes part of it. */
  transaction<Result>(work: () => Result): Result {
    if (this.connection.inTransaction) return work();
    this.connection.exec('BEGIN IMMEDIATE');
    try {
      const result = work();
      this.connection.exec('COMMIT');
      return result;
    } catch (error) {
      if (this.connection.inTransaction) this.connection.exec('ROLLBACK');
      throw error;
    }
  }

  /** Rewrites the file, whose free pages may still hold what was once deleted. */
  compact(): void {
    this.connection.exec('VACUUM');
  }

  close(): void {
    this.connection.close();
  }

  private migrate(file: string): void {
    this.connection.exec('PRAGMA busy_timeout = 1000; PRAGMA foreign_keys = ON; PRAGMA secure_delete = ON');
    const version = this.get<{ user_version: number }>('PRAGMA user_version')?.user_version ?? 0;
    if (version > MIGRATIONS.length) {
      throw new StartupError(
        `${file} has schema version ${version}, and this sample knows versions up to ${MIGRATIONS.length}. ` +
          'Run the newer sample that wrote it, or delete the file to start afresh.',
      );
    }
    if (version === MIGRATIONS.length) return;
    this.transaction(() =>
      this.connection.exec(`${MIGRATIONS.slice(version).join('')} PRAGMA user_version = ${MIGRATIONS.length}`),
    );
  }
}
