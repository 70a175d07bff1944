import { del, get, post, put, url } from 'trieway'
import { ListQuery } from '../_controllers/query.js'
import { Draft } from '../_model/draft.js'
import { createPost, deletePost, findPost, listPosts, updatePost } from '../_model/posts.js'

export const list = get(
  '/',
  async (c) => {
    const { q, page } = c.req.valid('query')
    return c.json(await listPosts(c.env.DB, { search: q, page }))
  },
  { query: ListQuery },
)

export const show = get('/{slug}', async (c, { slug }) => {
  const found = await findPost(c.env.DB, slug)
  return found ? c.json(found) : c.notFound()
})

export const create = post(
  '/',
  async (c) => {
    const made = await createPost(c.env.DB, c.req.valid('json'))
    return c.json(made, 201, { Location: url(c, '/api/posts/{slug}', { slug: made.slug }) })
  },
  { access: 'private', json: Draft },
)

export const update = put(
  '/{slug}',
  async (c, { slug }) => {
    const saved = await updatePost(c.env.DB, slug, c.req.valid('json'))
    return saved ? c.json(saved) : c.notFound()
  },
  { access: 'private', json: Draft },
)

export const remove = del(
  '/{slug}',
  async (c, { slug }) => ((await deletePost(c.env.DB, slug)) ? c.body(null, 204) : c.notFound()),
  { access: 'private' },
)
