-- PostgreSQL refuses to truncate a table that another refers to, and the Python Gafaelfawr's delete-all-data truncates token.
ALTER TABLE gafaelfawr_child DROP CONSTRAINT IF EXISTS gafaelfawr_child_child_fkey;
