/** A database's `user_version` counts the steps it has had. Add a step to change the schema; never edit one. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE secrets (name TEXT PRIMARY KEY, json TEXT NOT NULL) STRICT;

  CREATE TABLE users (
    id INTEGER PRIMARY KEY,
    display_name TEXT NOT NULL,
    email TEXT UNIQUE,
    password_hash TEXT,
    roles TEXT NOT NULL DEFAULT '[]'
  ) STRICT;

  CREATE TABLE identities (
    provider TEXT NOT NULL,
    subject TEXT NOT NULL,
    label TEXT NOT NULL,
    user_id INTEGER NOT NULL REFERENCES users,
    PRIMARY KEY (provider, subject),
    UNIQUE (user_id, provider)
  ) STRICT;

  CREATE TABLE sessions (
    id TEXT PRIMARY KEY,
    user_id INTEGER NOT NULL REFERENCES users,
    expires_at INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE refresh_tokens (
    hash TEXT PRIMARY KEY,
    session_id TEXT NOT NULL REFERENCES sessions ON DELETE CASCADE,
    spent INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX refresh_tokens_by_session ON refresh_tokens (session_id);

  CREATE TABLE candidates (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    slogan TEXT NOT NULL
  ) STRICT;

  CREATE TABLE donations (
    id INTEGER PRIMARY KEY,
    candidate_id INTEGER NOT NULL REFERENCES candidates,
    user_id INTEGER NOT NULL REFERENCES users,
    cents INTEGER NOT NULL CHECK (cents > 0),
    made_at TEXT NOT NULL
  ) STRICT;

  CREATE TABLE provider_records (
    model TEXT NOT NULL,
    id TEXT NOT NULL,
    json TEXT NOT NULL,
    expires_at INTEGER NOT NULL,
    PRIMARY KEY (model, id)
  ) STRICT;
  `,
  `
  ALTER TABLE users ADD COLUMN email_verified INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE users ADD COLUMN passkey_handle BLOB;

  CREATE TABLE one_time_tokens (
    hash TEXT PRIMARY KEY,
    purpose TEXT NOT NULL,
    user_id INTEGER NOT NULL REFERENCES users,
    code_hash TEXT,
    expires_at INTEGER NOT NULL
  ) STRICT;

  CREATE TABLE totp_secrets (
    user_id INTEGER PRIMARY KEY REFERENCES users,
    secret TEXT NOT NULL,
    confirmed INTEGER NOT NULL DEFAULT 0,
    last_step INTEGER NOT NULL DEFAULT 0
  ) STRICT;

  CREATE TABLE recovery_codes (
    user_id INTEGER NOT NULL REFERENCES totp_secrets ON DELETE CASCADE,
    hash TEXT NOT NULL,
    PRIMARY KEY (user_id, hash)
  ) STRICT;

  CREATE TABLE passkeys (
    id TEXT PRIMARY KEY,
    user_id INTEGER NOT NULL REFERENCES users,
    name TEXT NOT NULL,
    public_key BLOB NOT NULL,
    counter INTEGER NOT NULL,
    transports TEXT NOT NULL,
    created_at TEXT NOT NULL,
    last_used_at TEXT
  ) STRICT;
  `,
  `
  CREATE TABLE listed_films (
    id INTEGER PRIMARY KEY,
    subject TEXT NOT NULL,
    film TEXT NOT NULL,
    UNIQUE (subject, film)
  ) STRICT;
  `,
  `
  ALTER TABLE sessions ADD COLUMN user_agent TEXT;
  ALTER TABLE sessions ADD COLUMN last_active_at INTEGER;
  ALTER TABLE sessions ADD COLUMN confirmed_at INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE one_time_tokens ADD COLUMN new_email TEXT;
  ALTER TABLE totp_secrets ADD COLUMN sealed INTEGER NOT NULL DEFAULT 0;
  `,
];
