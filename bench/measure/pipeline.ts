// A whole warm request through middleware, a user and a schema, beside the same app in Hono.
import { type Contender, type Files, honoSyntax } from '../contenders.ts'
import { formatNumber, formatTable } from '../markdown.ts'
import { median } from '../results.ts'
import type { Row, Table } from '../tables.ts'
import { measureSpeed } from './speed.ts'

interface SetUp {
  use?: boolean
  folder?: boolean
  user?: boolean
  schema?: boolean
  host?: boolean
  miss?: boolean
}

export const SET_UPS: Record<string, SetUp> = {
  Nothing: {},
  'One `app.use`': { use: true },
  'One `_middleware.ts`': { folder: true },
  "`access: 'private'`": { user: true },
  'A valibot query schema': { schema: true },
  'All four': { use: true, folder: true, user: true, schema: true },
  '`dispatcher()` in a host': { host: true },
  'No match (404)': { miss: true },
}

/** More than elsewhere, since the differences here are of a few percent. */
const ROUNDS = 50

const AREAS = ['shop', 'blog', 'admin']

/** Both apps run this very code. */
const SHARED = `import * as v from 'valibot'
  export const handler = (c) => c.text(Object.values(c.req.param()).join())
  export const outer = async (c, next) => { c.set('outer', true); await next() }
  export const inner = async (c, next) => { c.set('inner', true); await next() }
  export const authenticate = (c) => c.req.header('X-User') ?? 'guest'
  export const Query = v.object({ page: v.pipe(v.string(), v.digits()), sort: v.optional(v.picklist(['new', 'top'])) })`
const IMPORTS = 'import { authenticate, handler, inner, outer, Query } from'

const when = (condition: unknown, text: string): string => (condition ? text : '')

function triewayApp({ use, folder, user, schema, host }: SetUp, rows: Row[]): Files {
  const options = `{ ${when(user, "access: 'private',")} ${when(schema, 'query: Query')} }`
  const declarations = rows.map(
    ({ method, pattern }) => `on('${method}', '${pattern}', handler, ${options})`,
  )
  const middleware = AREAS.map((area) => [
    `routes/${area}/_middleware.js`,
    `export { inner as default } from '../../shared.js'`,
  ])
  return {
    'shared.js': SHARED,
    ...(folder && Object.fromEntries(middleware)),
    'routes/index.js': `import { on } from 'trieway'\n${IMPORTS} '../shared.js'\nexport default [${declarations}]`,
    'subject.js': `import { Hono } from 'hono'
      import { createApp, dispatcher } from 'trieway'
      import routes from './routes/_compiled.js'
      ${IMPORTS} './shared.js'
      const app = ${host ? 'new Hono().use(dispatcher(routes))' : 'createApp(routes, { authenticate })'}
      ${when(use, 'app.use(outer)')}
      export const { fetch } = app`,
  }
}

function honoApp({ use, folder, user, schema }: SetUp, rows: Row[]): Files {
  const steps = `${when(user, 'guard,')} ${when(schema, 'query,')} handler`
  return {
    'shared.js': SHARED,
    'subject.js': `import { Hono } from 'hono'
      import { validator } from 'hono/validator'
      import * as v from 'valibot'
      ${IMPORTS} './shared.js'
      const guard = async (c, next) => {
        const user = authenticate(c)
        if (!user) return c.text('Forbidden', 403)
        c.set('user', user)
        await next()
      }
      const query = validator('query', (input, c) => {
        const result = v.safeParse(Query, input)
        return result.success ? result.output : c.text('Bad Request', 400)
      })
      const app = new Hono()
      ${when(use, 'app.use(outer)')}
      ${when(folder, AREAS.map((area) => `app.use('/${area}/*', inner)`).join('\n'))}
      ${rows.map(({ method, pattern }) => `app.on('${method}', '${honoSyntax(pattern)}', ${steps})`).join('\n')}
      export const { fetch } = app`,
  }
}

/** The small table under each of three prefixes, which Hono serves with its fastest router. */
export async function pipelineSection(
  small: Table,
  sittings: number,
  names = Object.keys(SET_UPS),
): Promise<string> {
  const rows = AREAS.flatMap((area) =>
    small.rows.map(({ method, pattern }) => ({
      method,
      pattern: `/${area}${pattern.replace(/\/$/, '')}`,
    })),
  )
  const cells: string[][] = []
  for (const name of names) {
    const setUp = SET_UPS[name] ?? {}
    const contenders: Contender[] = [
      { name: 'Trieway', app: (all) => triewayApp(setUp, all) },
      { name: 'Hono', app: (all) => honoApp(setUp, all) },
    ]
    const table = { ...small, rows, query: setUp.schema ? '?page=2&sort=new' : '' }
    const column = await measureSpeed(
      contenders,
      table,
      setUp.miss ? 'miss' : 'request',
      'workerd',
      sittings,
      ROUNDS,
    )
    const [own, hono] = [column.get('Trieway'), column.get('Hono')]
    if (!Array.isArray(own) || !Array.isArray(hono)) throw new Error(`${name}: ${own} ${hono}`)
    const ratios = own.map((time, i) => (hono[i] as number) / time)
    cells.push([
      name,
      ...[own, hono].map((times) => formatNumber(median(times) / 1000, 2)),
      `${formatNumber(median(hono) / median(own), 2)}x`,
      `${formatNumber(Math.min(...ratios), 2)}x`,
    ])
  }
  const heading = ['The route has', 'Trieway', 'Hono', 'Times as fast', 'In the worst isolate']
  return `### Warm request to an app of ${rows.length} routes, in workerd (µs)\n\n${formatTable(heading, cells)}`
}
