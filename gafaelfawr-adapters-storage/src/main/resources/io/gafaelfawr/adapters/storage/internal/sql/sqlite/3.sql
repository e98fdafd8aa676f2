-- gafaelfawr_child keeps its foreign key here, since the Python Gafaelfawr never opens this file.

-- Finds a person's other usernames.
CREATE INDEX IF NOT EXISTS gafaelfawr_binding_by_subject ON gafaelfawr_binding (subject);

-- The name under which a user's UID is allocated, where that is not their username.
CREATE TABLE IF NOT EXISTS gafaelfawr_uid_key (
    username TEXT NOT NULL PRIMARY KEY,
    uid_key TEXT NOT NULL
);

-- In the tables below, body is the whole record as JSON. The other columns find it, and event_time and id order it.
CREATE TABLE IF NOT EXISTS gafaelfawr_person (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    person_id TEXT NOT NULL UNIQUE,
    username TEXT NOT NULL,
    words TEXT NOT NULL,
    body TEXT NOT NULL,
    event_time TEXT NOT NULL
);

CREATE INDEX IF NOT EXISTS gafaelfawr_person_by_time ON gafaelfawr_person (event_time, id);

-- Every username that a person has or had.
CREATE TABLE IF NOT EXISTS gafaelfawr_person_name (
    username TEXT NOT NULL PRIMARY KEY,
    person_id TEXT NOT NULL
);

CREATE INDEX IF NOT EXISTS gafaelfawr_person_name_by_person ON gafaelfawr_person_name (person_id);

CREATE TABLE IF NOT EXISTS gafaelfawr_group (
    group_id TEXT NOT NULL PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    body TEXT NOT NULL
);

-- Every name that a managed group has or had.
CREATE TABLE IF NOT EXISTS gafaelfawr_group_name (
    name TEXT NOT NULL PRIMARY KEY,
    group_id TEXT NOT NULL,
    gid BIGINT
);

CREATE TABLE IF NOT EXISTS gafaelfawr_member (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    person_id TEXT NOT NULL,
    group_id TEXT NOT NULL,
    expires TEXT,
    event_time TEXT NOT NULL,
    UNIQUE (person_id, group_id)
);

CREATE INDEX IF NOT EXISTS gafaelfawr_member_by_group ON gafaelfawr_member (group_id, event_time, id);

CREATE TABLE IF NOT EXISTS gafaelfawr_access_request (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    username TEXT NOT NULL UNIQUE,
    body TEXT NOT NULL,
    event_time TEXT NOT NULL
);

-- A subject may be of any length, so its column has a digest.
CREATE TABLE IF NOT EXISTS gafaelfawr_login (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    username TEXT NOT NULL,
    person_id TEXT,
    subject_sha256 TEXT,
    ip_address TEXT,
    body TEXT NOT NULL,
    event_time TEXT NOT NULL
);

CREATE INDEX IF NOT EXISTS gafaelfawr_login_by_time ON gafaelfawr_login (event_time, id);

CREATE INDEX IF NOT EXISTS gafaelfawr_login_by_username ON gafaelfawr_login (username, event_time, id);

CREATE INDEX IF NOT EXISTS gafaelfawr_login_by_person ON gafaelfawr_login (person_id, event_time, id);

CREATE INDEX IF NOT EXISTS gafaelfawr_login_by_subject ON gafaelfawr_login (subject_sha256, event_time, id);

-- What a client has beyond a return URI. The digest ties it to the client that it was written for, should an earlier release replace that one.
CREATE TABLE IF NOT EXISTS gafaelfawr_client_options (
    options_id TEXT NOT NULL PRIMARY KEY,
    options_digest TEXT NOT NULL,
    options TEXT NOT NULL
);

-- Notices that wait to be delivered. Times are epoch seconds, and body is encrypted.
CREATE TABLE IF NOT EXISTS gafaelfawr_outbox (
    id TEXT NOT NULL PRIMARY KEY,
    queue TEXT NOT NULL,
    lane TEXT NOT NULL,
    due BIGINT NOT NULL,
    expires BIGINT NOT NULL,
    attempts INTEGER NOT NULL,
    body TEXT NOT NULL
);

CREATE INDEX IF NOT EXISTS gafaelfawr_outbox_by_due ON gafaelfawr_outbox (queue, due);

-- A credential's own ID may be long, so id is its digest.
CREATE TABLE IF NOT EXISTS gafaelfawr_passkey (
    id TEXT NOT NULL PRIMARY KEY,
    person_id TEXT NOT NULL,
    body TEXT NOT NULL
);

CREATE INDEX IF NOT EXISTS gafaelfawr_passkey_by_person ON gafaelfawr_passkey (person_id);
