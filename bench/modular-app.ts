// An app as real ones are: many modules of 12 routes each, every second one with schemas.
// It is written both as Hono sub-apps and as Trieway route modules, with the same handlers.
import type { Files } from './contenders.ts'
import type { Exchange } from './measure/isolates.ts'

export type Library = 'zod' | 'valibot'

export interface App {
  /** The number of modules. */
  size: number
  library: Library
}

type SchemaTarget = 'query' | 'json'

const SCHEMAS: Record<Library, (index: number) => string> = {
  zod: (index) => `import * as z from 'zod'
    const query = z.object({ page: z.coerce.number().int().optional(), sort: z.enum(['new', 'top${index}']).optional() })
    const json = z.object({ title: z.string().min(1).max(${100 + index}), tags: z.array(z.string()), owner: z.object({ id: z.number(), email: z.email() }) })`,
  valibot: (index) => `import * as v from 'valibot'
    const query = v.object({ page: v.optional(v.pipe(v.string(), v.digits())), sort: v.optional(v.picklist(['new', 'top${index}'])) })
    const json = v.object({ title: v.pipe(v.string(), v.minLength(1), v.maxLength(${100 + index})), tags: v.array(v.string()), owner: v.object({ id: v.number(), email: v.pipe(v.string(), v.email()) }) })`,
}

const ROUTES: [method: string, path: string, schema?: SchemaTarget][] = ['items', 'notes'].flatMap(
  (name) => [
    ['get', `/${name}`, 'query'],
    ['post', `/${name}`, 'json'],
    ['get', `/${name}/:id`],
    ['put', `/${name}/:id`, 'json'],
    ['delete', `/${name}/:id`],
    ['get', `/${name}/:id/history/:version`],
  ],
)

const ITEM = { title: 'One', tags: ['a'], owner: { id: 1, email: 'ada@example.com' } }

const hasSchemas = (index: number): boolean => index % 2 === 0

export const indexesOf = ({ size }: App): number[] => Array.from({ length: size }, (_, i) => i)

function routesOf(
  index: number,
): { method: string; path: string; schema?: SchemaTarget; handler: string }[] {
  return ROUTES.map(([method, path, target], route) => {
    const schema = hasSchemas(index) ? target : undefined
    const input = schema ? `c.req.valid('${schema}')` : 'null'
    const handler = `(c) => {
      if (c.req.header('If-None-Match') === '"${index}-${route}"') return c.body(null, 304)
      c.header('ETag', '"${index}-${route}"')
      return c.json({ module: ${index}, route: ${route}, id: c.req.param('id'), input: ${input} })
    }`
    return { method, path, schema, handler }
  })
}

/** A request for one module at `/m<index>`, which passes through its body's schema if it has one. */
export function exchangeWith(index: number): Exchange {
  const answer = { module: index, route: 3, id: '7', input: hasSchemas(index) ? ITEM : null }
  return {
    method: 'PUT',
    path: `/m${index}/items/7`,
    body: JSON.stringify(ITEM),
    expected: [JSON.stringify(answer)],
  }
}

/** `routes/m<index>.ts` for each module. */
export function routeModules(app: App): Files {
  const moduleOf = (index: number): string =>
    [
      `import { del, get, post, put } from 'trieway'`,
      hasSchemas(index) ? SCHEMAS[app.library](index) : '',
      ...routesOf(index).map(
        ({ method, path, schema, handler }, route) =>
          `export const route${route} = ${method.replace('delete', 'del')}('${path}', ${handler}${schema ? `, { ${schema} }` : ''})`,
      ),
    ].join('\n')
  return Object.fromEntries(indexesOf(app).map((i) => [`routes/m${i}.ts`, moduleOf(i)]))
}

/** `src/m<index>.ts` for each module: a Hono app to mount at `/m<index>`, or with `onRoot` at `/`. */
export function subApps(app: App, { onRoot = false } = {}): Files {
  const moduleOf = (index: number): string =>
    [
      `import { Hono } from 'hono'`,
      hasSchemas(index)
        ? `import { validate } from './validate.js'\n${SCHEMAS[app.library](index)}`
        : '',
      'const app = new Hono()',
      ...routesOf(index).map(
        ({ method, path, schema, handler }) =>
          `app.${method}('${onRoot ? `/m${index}` : ''}${path}', ${schema ? `validate('${schema}', ${schema}), ` : ''}${handler})`,
      ),
      'export default app',
    ].join('\n')
  return {
    'src/validate.ts': `import { validator } from 'hono/validator'
      export const validate = (target, schema) => validator(target, async (input, c) => {
        const { value, issues } = await schema['~standard'].validate(input)
        return issues ? c.json({ issues }, 400) : value
      })`,
    ...Object.fromEntries(indexesOf(app).map((i) => [`src/m${i}.ts`, moduleOf(i)])),
  }
}

/** An entry that imports these sub-apps and mounts them. With one alone, it is the floor. */
export function eagerEntry(indexes: number[], { onRoot = false } = {}): Files {
  return {
    'src/worker.ts': [
      `import { Hono } from 'hono'`,
      ...indexes.map((i) => `import m${i} from './m${i}.js'`),
      'const app = new Hono()',
      ...indexes.map((i) => `app.route('/${onRoot ? '' : `m${i}`}', m${i})`),
      'export default app',
    ].join('\n'),
  }
}

/** The leanest split by hand: one route, which imports the sub-app that the first segment names. */
export function handSplitEntry(indexes: number[]): Files {
  return {
    'src/worker.ts': `import { Hono } from 'hono'
      const loaders = new Map([${indexes.map((i) => `['m${i}', () => import('./m${i}.js')]`).join(',\n')}])
      const mounted = new Map()
      export default new Hono().all('/:name/*', async (c) => {
        const name = c.req.param('name')
        if (!loaders.has(name)) return c.notFound()
        if (!mounted.has(name)) mounted.set(name, new Hono().route('/' + name, (await loaders.get(name)()).default))
        return mounted.get(name).fetch(c.req.raw, c.env, c.executionCtx)
      })`,
  }
}
