import { del, get, post, put, url } from 'trieway'
import { ListQuery } from '../_controllers/query.js'
import { Draft } from '../_model/draft.js'
import { createPost, deletePost, findPost, listPosts, updatePost } from '../_model/posts.js'
import { Listing, Post } from './_schemas.js'

const tags = ['posts']

export const list = get(
  '/',
  async (c) => {
    const { q, page } = c.req.valid('query')
    return c.json(await listPosts(c.env.DB, { search: q, page }))
  },
  { summary: 'List the posts, newest first', tags, query: ListQuery, responses: { 200: Listing } },
)

export const show = get(
  '/{slug}',
  async (c, { slug }) => {
    const found = await findPost(c.env.DB, slug)
    return found ? c.json(found) : c.notFound()
  },
  { summary: 'Get a post', tags, responses: { 200: Post, 404: null } },
)

export const create = post(
  '/',
  async (c) => {
    const made = await createPost(c.env.DB, c.req.valid('json'))
    return c.json(made, 201, { Location: url(c, '/api/posts/{slug}', { slug: made.slug }) })
  },
  {
    summary: 'Publish a post',
    tags,
    access: 'private',
    json: Draft,
    responses: { 201: Post, 409: null },
  },
)

export const update = put(
  '/{slug}',
  async (c, { slug }) => {
    const saved = await updatePost(c.env.DB, slug, c.req.valid('json'))
    return saved ? c.json(saved) : c.notFound()
  },
  {
    summary: 'Change a post',
    tags,
    access: 'private',
    json: Draft,
    responses: { 200: Post, 404: null, 409: null },
  },
)

export const remove = del(
  '/{slug}',
  async (c, { slug }) => ((await deletePost(c.env.DB, slug)) ? c.body(null, 204) : c.notFound()),
  { summary: 'Delete a post', tags, access: 'private', responses: { 204: null, 404: null } },
)
