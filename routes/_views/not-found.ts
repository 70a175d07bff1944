import { html } from 'hono/html'
import { url } from 'trieway'
import type { AppContext } from '../_env.js'
import { page } from './layout.js'

export function notFoundPage(c: AppContext): Promise<Response> {
  c.header('Vary', 'Accept', { append: true })
  const content = html`<p>There is no page here. Try the <a href="${url(c, '/')}">latest posts</a>
    or the <a href="${url(c, '/archive')}">archive</a>.</p>`
  return page(c, '404 Not Found', content, 404)
}
