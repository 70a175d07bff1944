import type { Context } from 'hono'
import type { AppEnv } from 'trieway'

declare module 'trieway' {
  interface Register {
    Bindings: { DB: D1Database; ADMIN_PASSWORD?: string }
    Variables: { requestId: string }
    User: 'author'
  }
}

export type AppContext = Context<AppEnv>
