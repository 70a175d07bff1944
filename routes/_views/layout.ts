import { html, raw } from 'hono/html'
import type { ContentfulStatusCode } from 'hono/utils/http-status'
import { url } from 'trieway'
import type { AppContext } from '../_env.js'
import { isSignedIn, signInLink } from '../_session.js'
import { style } from './style.js'

export type Html = ReturnType<typeof html>

export const SITE_NAME = 'Trieway weblog'

export async function page(
  c: AppContext,
  title: string,
  content: Html,
  status: ContentfulStatusCode = 200,
): Promise<Response> {
  const account = (await isSignedIn(c))
    ? html`<a href="${url(c, '/admin/new')}">Write</a>
        <form method="post" action="${url(c, '/sign-out')}"><button>Sign out</button></form>`
    : html`<a href="${signInLink(c)}">Sign in</a>`
  return c.html(
    html`<!doctype html>
    <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width">
      <title>${title} · ${SITE_NAME}</title>
      <link rel="icon" href="data:,">
      <link rel="alternate" type="application/atom+xml" href="${url(c, '/feed.xml')}">
      <style>${raw(style)}</style>
      <header>
        <a href="${url(c, '/')}">${SITE_NAME}</a>
        <nav>
          <a href="${url(c, '/search')}">Search</a>
          <a href="${url(c, '/archive')}">Archive</a>
          <a href="${url(c, '/feed.xml')}">Feed</a>
          ${account}
        </nav>
      </header>
      <main><h1>${title}</h1>${content}</main>
    </html>`,
    status,
  )
}
