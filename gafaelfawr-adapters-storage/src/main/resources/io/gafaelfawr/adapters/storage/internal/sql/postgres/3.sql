-- PostgreSQL refuses to truncate a table that another refers to, and the Python Gafaelfawr's delete-all-data truncates token.
ALTER TABLE gafaelfawr_child DROP CONSTRAINT IF EXISTS gafaelfawr_child_child_fkey;

-- Finds a person's other usernames. A hash index takes a subject of any length.
CREATE INDEX IF NOT EXISTS gafaelfawr_binding_by_subject ON gafaelfawr_binding USING hash (subject);

-- The name under which a user's UID is allocated, where that is not their username.
CREATE TABLE IF NOT EXISTS gafaelfawr_uid_key (
    username TEXT NOT NULL PRIMARY KEY,
    uid_key TEXT NOT NULL
);
