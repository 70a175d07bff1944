import type { Draft } from './draft.js'
import { DuplicateTitle } from './errors.js'

export interface Post extends Draft {
  id: number
  slug: string
  published: string
  updated: string
}

export interface Filter {
  /** Text that the title holds, in any ASCII case. */
  search?: string
  /** The start of an ISO date, such as `2026` or `2026-11`. */
  period?: string
  page?: number
}

export interface Listing {
  posts: Post[]
  nextPage?: number
}

export interface MonthCount {
  year: number
  month: number
  count: number
}

const PAGE_SIZE = 20
const MAX_SLUG_LENGTH = 120

export async function listPosts(
  db: D1Database,
  { search = '', period = '', page = 1 }: Filter = {},
): Promise<Listing> {
  // instr() has no wildcards, so a % in the search is text.
  const { results } = await db
    .prepare(
      `SELECT * FROM posts WHERE instr(lower(title), lower(?1)) AND published BETWEEN ?2 AND ?2 || '~'
       ORDER BY published DESC, id DESC LIMIT ?3 OFFSET ?4`,
    )
    .bind(search, period, PAGE_SIZE + 1, (page - 1) * PAGE_SIZE)
    .all<Post>()
  return {
    posts: results.slice(0, PAGE_SIZE),
    nextPage: results.length > PAGE_SIZE ? page + 1 : undefined,
  }
}

export async function countByMonth(db: D1Database): Promise<MonthCount[]> {
  const { results } = await db
    .prepare(
      `SELECT substr(published, 1, 4) + 0 AS year, substr(published, 6, 2) + 0 AS month, count(*) AS count
       FROM posts GROUP BY year, month ORDER BY year DESC, month DESC`,
    )
    .all<MonthCount>()
  return results
}

export function findPost(db: D1Database, slug: string): Promise<Post | null> {
  return db.prepare('SELECT * FROM posts WHERE slug = ?').bind(slug).first()
}

export async function createPost(db: D1Database, { title, body }: Draft): Promise<Post> {
  // Titles such as "C" and "C++" share a slug, so a later one gets a suffix.
  const statement = db.prepare(
    `INSERT INTO posts (slug, title, body, published, updated)
     VALUES (iif(EXISTS (SELECT 1 FROM posts WHERE slug = ?1), ?1 || '-' || lower(hex(randomblob(4))), ?1), ?2, ?3, ?4, ?4)
     RETURNING *`,
  )
  return (await save(
    statement.bind(slugOf(title), title, body, new Date().toISOString()),
    title,
  )) as Post
}

/** The slug stays, so that links to the post keep working. */
export function updatePost(
  db: D1Database,
  slug: string,
  { title, body }: Draft,
): Promise<Post | null> {
  const statement = db.prepare(
    'UPDATE posts SET title = ?, body = ?, updated = ? WHERE slug = ? RETURNING *',
  )
  return save(statement.bind(title, body, new Date().toISOString(), slug), title)
}

export async function deletePost(db: D1Database, slug: string): Promise<boolean> {
  const { meta } = await db.prepare('DELETE FROM posts WHERE slug = ?').bind(slug).run()
  return meta.changes > 0
}

async function save(statement: D1PreparedStatement, title: string): Promise<Post | null> {
  try {
    return await statement.first<Post>()
  } catch (error) {
    throw String(error).includes('UNIQUE constraint failed: posts.title')
      ? new DuplicateTitle(title)
      : error
  }
}

/** The title's words in any script. Latin letters lose their accents, which keeps URLs short. */
function slugOf(title: string): string {
  const words = title
    .normalize('NFKD')
    .toLowerCase()
    .replace(/(?<=[a-z\d])\p{M}+|['’]/gu, '')
    .normalize('NFC')
    .match(/[\p{L}\p{N}][\p{L}\p{M}\p{N}]*/gu)
  return [...(words?.join('-') ?? 'post')].slice(0, MAX_SLUG_LENGTH).join('')
}
