/** "TauF", in the file's header. */
export const APPLICATION_ID = 0x54617546

const countChanges = (table: string, event: 'INSERT' | 'UPDATE'): string => `
  CREATE TRIGGER ${table}_${event.toLowerCase()} AFTER ${event} ON ${table}
  BEGIN UPDATE library SET revision = revision + 1; END;`

/** Script n takes a store from schema version n - 1 to n. Add to the end; never edit a released one. */
export const MIGRATIONS: readonly string[] = [
  `
  CREATE TABLE library (revision INTEGER NOT NULL) STRICT;
  INSERT INTO library VALUES (0);

  CREATE TABLE stocks (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    uid TEXT NOT NULL, -- shared by its copies in other stores
    name TEXT NOT NULL,
    simulated INTEGER NOT NULL,
    example TEXT,
    version INTEGER NOT NULL, -- the newest
    created_at TEXT NOT NULL,
    deleted_at TEXT
  ) STRICT;

  CREATE TABLE stock_versions (
    stock_id INTEGER NOT NULL REFERENCES stocks,
    version INTEGER NOT NULL,
    created_at TEXT NOT NULL,
    hash TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (stock_id, version)
  ) STRICT;

  CREATE TABLE files (sha256 TEXT PRIMARY KEY, content BLOB NOT NULL) STRICT;

  CREATE TABLE version_files (
    stock_id INTEGER NOT NULL,
    version INTEGER NOT NULL,
    position INTEGER NOT NULL,
    name TEXT NOT NULL,
    sha256 TEXT NOT NULL REFERENCES files,
    PRIMARY KEY (stock_id, version, position),
    FOREIGN KEY (stock_id, version) REFERENCES stock_versions
  ) STRICT;

  CREATE TABLE runs (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    uid TEXT NOT NULL,
    kind TEXT NOT NULL,
    status TEXT NOT NULL,
    name TEXT NOT NULL,
    created_at TEXT NOT NULL,
    deleted_at TEXT,
    stock_id INTEGER,
    stock_version INTEGER,
    estimate TEXT,
    notes TEXT NOT NULL,
    FOREIGN KEY (stock_id, stock_version) REFERENCES stock_versions
  ) STRICT;
  CREATE INDEX runs_by_date ON runs (created_at);
  CREATE INDEX runs_by_stock ON runs (stock_id, uid);
  CREATE INDEX runs_running ON runs (id) WHERE status = 'running';

  CREATE TABLE fits (run_id INTEGER PRIMARY KEY REFERENCES runs, content BLOB NOT NULL) STRICT;

  CREATE TABLE drafts (
    stock_id INTEGER PRIMARY KEY,
    version INTEGER NOT NULL,
    kept_as INTEGER REFERENCES runs,
    estimate TEXT NOT NULL,
    content BLOB NOT NULL,
    FOREIGN KEY (stock_id, version) REFERENCES stock_versions
  ) STRICT;

  CREATE TABLE studies (
    run_id INTEGER PRIMARY KEY REFERENCES runs,
    design TEXT NOT NULL,
    app_version TEXT NOT NULL,
    seconds REAL NOT NULL DEFAULT 0,
    cancel_requested INTEGER NOT NULL DEFAULT 0,
    error TEXT
  ) STRICT;

  CREATE TABLE tallies (
    run_id INTEGER NOT NULL REFERENCES studies,
    scenario INTEGER NOT NULL,
    estimator INTEGER NOT NULL,
    state TEXT NOT NULL,
    PRIMARY KEY (run_id, scenario, estimator)
  ) STRICT;

  CREATE TABLE replicate_batches (
    run_id INTEGER NOT NULL,
    scenario INTEGER NOT NULL,
    estimator INTEGER NOT NULL,
    first INTEGER NOT NULL,
    count INTEGER NOT NULL,
    fields TEXT NOT NULL, -- names, split by commas
    numbers BLOB NOT NULL, -- little-endian doubles: count of each field in turn
    failures TEXT NOT NULL, -- [replicate, reason] pairs
    PRIMARY KEY (run_id, scenario, estimator, first),
    FOREIGN KEY (run_id, scenario, estimator) REFERENCES tallies
  ) STRICT;
  ${countChanges('stocks', 'INSERT')}
  ${countChanges('stocks', 'UPDATE')}
  ${countChanges('drafts', 'INSERT')}
  ${countChanges('runs', 'INSERT')}
  ${countChanges('runs', 'UPDATE')}`,
  `CREATE TABLE records (run_id INTEGER PRIMARY KEY REFERENCES runs, content BLOB NOT NULL) STRICT;`,
  `
  CREATE TABLE run_additions (
    owner INTEGER NOT NULL REFERENCES runs,
    name TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (owner, name)
  ) STRICT;

  CREATE TABLE draft_additions (
    owner INTEGER NOT NULL REFERENCES stocks,
    name TEXT NOT NULL,
    content BLOB NOT NULL,
    PRIMARY KEY (owner, name)
  ) STRICT;
  ${countChanges('run_additions', 'INSERT')}
  ${countChanges('draft_additions', 'INSERT')}`,
  `
  ALTER TABLE studies ADD COLUMN engine_version INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE studies ADD COLUMN source TEXT;
  ALTER TABLE studies ADD COLUMN basis BLOB;
  ALTER TABLE studies ADD COLUMN parts_of TEXT;`,
]
