-- gafaelfawr_child keeps its foreign key here, since the Python Gafaelfawr never opens this file.

-- Finds a person's other usernames.
CREATE INDEX IF NOT EXISTS gafaelfawr_binding_by_subject ON gafaelfawr_binding (subject);

-- The name under which a user's UID is allocated, where that is not their username.
CREATE TABLE IF NOT EXISTS gafaelfawr_uid_key (
    username TEXT NOT NULL PRIMARY KEY,
    uid_key TEXT NOT NULL
);
