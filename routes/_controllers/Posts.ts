import { html } from 'hono/html'
import type { Handler } from 'trieway'
import { countByMonth, findPost, listPosts } from '../_model/posts.js'
import { isSignedIn } from '../_session.js'
import { atomFeed } from '../_views/feed.js'
import { page } from '../_views/layout.js'
import { monthList, monthName, postBody, postList, searchForm } from '../_views/posts.js'
import type { ListQuery } from './query.js'

type Paged = { query: typeof ListQuery }

export const index: Handler<'/', Paged> = async (c) =>
  page(
    c,
    'Latest posts',
    postList(c, await listPosts(c.env.DB, { page: c.req.valid('query').page })),
  )

export const show: Handler<'/posts/{slug}'> = async (c, { slug }) => {
  const post = await findPost(c.env.DB, slug)
  return post ? page(c, post.title, postBody(c, post, await isSignedIn(c))) : c.notFound()
}

export const search: Handler<'/search', Paged> = async (c) => {
  const query = c.req.valid('query')
  const found =
    query.q && postList(c, await listPosts(c.env.DB, { search: query.q, page: query.page }))
  return page(c, 'Search', html`${searchForm(query.q)}${found}`)
}

export const months: Handler<'/archive'> = async (c) =>
  page(c, 'Archive', monthList(c, await countByMonth(c.env.DB)))

export const archive: Handler<'/archive/{year=Year}/{month?=Month}', Paged> = async (
  c,
  { year, month },
) => {
  const period = month ? `${year}-${String(month).padStart(2, '0')}` : `${year}`
  const listing = await listPosts(c.env.DB, { period, page: c.req.valid('query').page })
  return page(c, month ? monthName(year, month) : period, postList(c, listing))
}

export const feed: Handler<'/feed.xml'> = async (c) => {
  const { posts } = await listPosts(c.env.DB)
  return c.body(`${await atomFeed(c, posts)}`, 200, {
    'Content-Type': 'application/atom+xml; charset=utf-8',
  })
}
