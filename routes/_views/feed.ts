import { html } from 'hono/html'
import { url } from 'trieway'
import type { AppContext } from '../_env.js'
import type { Post } from '../_model/posts.js'
import { type Html, SITE_NAME } from './layout.js'

/** An Atom feed. HTML's escapes are XML's too. */
export function atomFeed(c: AppContext, posts: Post[]): Html {
  const absolute = (path: string): string => new URL(path, c.req.url).href
  const home = absolute(url(c, '/'))
  const updated =
    posts
      .map((post) => post.updated)
      .sort()
      .at(-1) ?? new Date(0).toISOString()
  const entries = posts.map((post) => {
    const link = absolute(url(c, '/posts/{slug}', { slug: post.slug }))
    return html`
  <entry>
    <id>${link}</id>
    <title>${post.title}</title>
    <link href="${link}"/>
    <published>${post.published}</published>
    <updated>${post.updated}</updated>
    <content type="text">${post.body}</content>
  </entry>`
  })
  return html`<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom">
  <id>${home}</id>
  <title>${SITE_NAME}</title>
  <author><name>${SITE_NAME}</name></author>
  <link href="${home}"/>
  <link rel="self" href="${absolute(url(c, '/feed.xml'))}"/>
  <updated>${updated}</updated>${entries}
</feed>
`
}
