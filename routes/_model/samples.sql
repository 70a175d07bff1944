-- Only into a table that has never held a post, so that a deleted sample stays deleted.
INSERT INTO posts (slug, title, body, published, updated)
SELECT column1, column2, column3, column4, column4 FROM (VALUES
  ('hello-edge', 'Hello, edge',
   'This weblog is a Cloudflare Worker. Its routes are compiled into one trie before it is deployed, so it has nothing to build when it starts.',
   '2026-10-05T09:00:00.000Z'),
  ('typed-placeholders', 'Typed placeholders',
   'The archive''s pattern names a Year and a Month. Its handler gets two numbers, and /archive/2026/13 never reaches it.',
   '2026-11-12T09:00:00.000Z'),
  ('private-by-route', 'Private by route',
   'Access belongs to the route that matched, and is checked before its module loads. Sign in to write a post of your own.',
   '2026-11-28T09:00:00.000Z')
) WHERE NOT EXISTS (SELECT 1 FROM sqlite_sequence WHERE name = 'posts' AND seq > 0);
