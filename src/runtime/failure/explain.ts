import type { Context } from 'hono'

/** The key of an option that only `vite dev` gives, by way of `dev-page.ts`. */
export const EXPLAIN: unique symbol = Symbol.for('trieway.explain')

export type Explain = (c: Context, page: Response, thrown: unknown) => Promise<Response>
