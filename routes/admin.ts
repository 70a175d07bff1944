import type { MiddlewareHandler } from 'hono'
import { type AppEnv, get, post, url, ValidationError } from 'trieway'
import type { AppContext } from './_env.js'
import { Draft } from './_model/draft.js'
import { DuplicateTitle } from './_model/errors.js'
import { createPost, deletePost, findPost, type Post, updatePost } from './_model/posts.js'
import { editor } from './_views/forms.js'
import { page } from './_views/layout.js'

/** Shows the editor again in place of a status page, so that nothing typed is lost. */
const keepDraft: MiddlewareHandler<AppEnv> = async (c, next) => {
  await next()
  const { error } = c
  if (!(error instanceof ValidationError || error instanceof DuplicateTitle)) return
  const problems = 'issues' in error ? error.issues.map(({ message }) => message) : [error.message]
  const typed: Record<string, unknown> = await c.req.parseBody().catch(() => ({}))
  const draft = { title: `${typed.title ?? ''}`, body: `${typed.body ?? ''}` }
  const form = editor(c, draft, c.req.param('slug'), problems)
  c.res = await page(c, 'Not saved', form, 'issues' in error ? 400 : 409)
}

const saving = { access: 'private', use: [keepDraft], form: Draft } as const

const showPost = (c: AppContext, { slug }: Post): Response =>
  c.redirect(url(c, '/posts/{slug}', { slug }), 303)

export const write = get('/new', (c) => page(c, 'New post', editor(c, { title: '', body: '' })), {
  access: 'private',
})

export const create = post(
  '/new',
  async (c) => showPost(c, await createPost(c.env.DB, c.req.valid('form'))),
  saving,
)

export const edit = get(
  '/posts/{slug}',
  async (c, { slug }) => {
    const found = await findPost(c.env.DB, slug)
    return found ? page(c, 'Edit post', editor(c, found, slug)) : c.notFound()
  },
  { access: 'private' },
)

export const update = post(
  '/posts/{slug}',
  async (c, { slug }) => {
    const saved = await updatePost(c.env.DB, slug, c.req.valid('form'))
    return saved ? showPost(c, saved) : c.notFound()
  },
  saving,
)

export const remove = post(
  '/posts/{slug}/delete',
  async (c, { slug }) =>
    (await deletePost(c.env.DB, slug)) ? c.redirect(url(c, '/'), 303) : c.notFound(),
  { access: 'private' },
)
