import { timingSafeEqual } from 'hono/utils/buffer'
import { createApp, NotFound, statusPage } from 'trieway'
import routes from '../routes/_compiled.js'

declare module 'trieway' {
  interface Register {
    // "wrangler types" writes Env from wrangler.toml. A secret may not have been set.
    Bindings: Env & { API_TOKEN?: string }
    User: string
  }
}

export default createApp(routes, {
  // Runs before each private route. Return the user, or nothing to refuse with a 403.
  async authenticate(c) {
    const token = c.env.API_TOKEN
    const sent = c.req.header('Authorization') ?? ''
    return token && (await timingSafeEqual(`Bearer ${token}`, sent)) ? 'admin' : undefined
  },

  // Gets everything that is thrown. Return nothing to keep the default page.
  handleException: (c, error) =>
    error instanceof NotFound ? statusPage(c, 404, 'There is no page here.') : undefined,
})
