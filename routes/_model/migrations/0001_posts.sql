CREATE TABLE posts (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  slug TEXT NOT NULL UNIQUE,
  title TEXT NOT NULL UNIQUE,
  body TEXT NOT NULL,
  -- ISO 8601 in UTC, which sorts as text.
  published TEXT NOT NULL,
  updated TEXT NOT NULL
);

CREATE INDEX posts_by_date ON posts (published);
