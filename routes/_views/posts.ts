import { html } from 'hono/html'
import { url } from 'trieway'
import type { AppContext } from '../_env.js'
import type { Listing, MonthCount, Post } from '../_model/posts.js'
import type { Html } from './layout.js'

export function postList(c: AppContext, { posts, nextPage }: Listing): Html {
  if (!posts.length) return html`<p class="muted">No posts found.</p>`
  const older = new URLSearchParams({ ...c.req.query(), page: String(nextPage) })
  return html`${posts.map(
    ({ slug, title, published }) => html`<article>
      <h2><a href="${url(c, '/posts/{slug}', { slug })}">${title}</a></h2>
      ${date(published)}
    </article>`,
  )}${nextPage && html`<p><a href="?${older}">Older posts</a></p>`}`
}

export function postBody(c: AppContext, { slug, body, published }: Post, canEdit: boolean): Html {
  return html`<div class="row">
      ${date(published)}
      ${canEdit && html`<a href="${url(c, '/admin/posts/{slug}', { slug })}">Edit</a>`}
    </div>
    <p class="text">${body}</p>`
}

export function searchForm(search: string): Html {
  return html`<form class="row" role="search">
    <input type="search" name="q" value="${search}" aria-label="Words in the title" placeholder="Words in the title">
    <button>Search</button>
  </form>`
}

export function monthList(c: AppContext, months: MonthCount[]): Html {
  return html`<ul>${months.map(({ year, month, count }) => {
    const link = url(c, '/archive/{year=Year}/{month?=Month}', { year, month })
    return html`<li><a href="${link}">${monthName(year, month)}</a> <span class="muted">(${count})</span></li>`
  })}</ul>`
}

export function monthName(year: number, month: number): string {
  return new Date(Date.UTC(year, month - 1)).toLocaleDateString('en', {
    month: 'long',
    year: 'numeric',
    timeZone: 'UTC',
  })
}

function date(iso: string): Html {
  const text = new Date(iso).toLocaleDateString('en', { dateStyle: 'long', timeZone: 'UTC' })
  return html`<time datetime="${iso}">${text}</time>`
}
