import { canonicalPath } from '../match/path.js'
import { compiledSource } from './compiled.js'
import type { HandRoutes } from './hand-routes.js'
import {
  type AppOptions,
  type CompiledRoutes,
  type Endpoint,
  type Plugin,
  type RouteSource,
  type ServedRouter,
  SOURCE,
} from './types.js'

/** One table with its options, as `createApp` and `dispatcher` serve it. */
export interface Site {
  source: RouteSource
  options: AppOptions
  /** Set under `dispatcher`, where misses and unhandled errors belong to the host. */
  isEmbedded: boolean
  baseSegments: string[]
  isPrivate(endpoint: Endpoint): boolean
  /** The plugins that have each hook, in order. Absent where none has it. */
  onRequest: Plugin[] | undefined
  onMatch: Plugin[] | undefined
  onResponse: Plugin[] | undefined
  onError: Plugin[] | undefined
  /** Absent until something is added to the app by hand. */
  byHand?: HandRoutes
  /** What `app.onError` and `app.notFound` were given. */
  appOnError?: AppOptions['handleException']
  appNotFound?: AppOptions['handleException']
}

export function createSite(
  routes: CompiledRoutes | ServedRouter,
  options: AppOptions,
  isEmbedded: boolean,
): Site {
  const source = (routes as ServedRouter)?.[SOURCE]?.() ?? compiledSource(routes as CompiledRoutes)
  const { access = 'public', trailingSlash = 'strict', basePath = '', maxBodyBytes = 0 } = options
  const expect = (holds: unknown, message: string): void => {
    if (!holds) throw new TypeError(message)
  }
  // A misspelt option must not leave an app open.
  for (const key in options) expect(OPTIONS.test(key), `Trieway has no option "${key}".`)
  expect(/^(public|private)$/.test(access), 'access must be "public" or "private".')
  expect(/^(redirect|strict)$/.test(trailingSlash), 'trailingSlash must be "redirect" or "strict".')
  expect(/^(\/[^*{?#]*)?$/.test(basePath), 'basePath must be a path such as "/blog".')
  expect(maxBodyBytes >= 0, 'maxBodyBytes must be a number of bytes.')
  expect(
    options.authenticate || !(source.hasPrivate || access === 'private'),
    'Private routes need the authenticate option of createApp or dispatcher.',
  )

  const plugins = [
    ...source.plugins,
    ...(options.plugins ?? []).map((plugin) => ['', plugin] as const),
  ]
    .map(([file, plugin]) => ({ plugin, order: plugin.order ?? 50, name: plugin.name ?? file }))
    .sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : Number(a.name > b.name)))
    .map(({ plugin }) => plugin)
  for (const plugin of plugins) {
    expect(
      typeof plugin === 'object',
      'A plugin is an object of hooks. Middleware goes in app.use.',
    )
    for (const key in plugin) expect(!UNKNOWN_HOOK.test(key), `A plugin has no hook "${key}".`)
  }
  const having = (hook: keyof Plugin): Plugin[] | undefined => {
    const found = plugins.filter((plugin) => plugin[hook])
    return found.length ? found : undefined
  }

  return {
    source,
    options,
    isEmbedded,
    baseSegments: baseSegmentsOf(basePath),
    isPrivate: (endpoint) => (endpoint.access ?? access) === 'private',
    onRequest: having('onRequest'),
    onMatch: having('onMatch'),
    onResponse: having('onResponse'),
    onError: having('onError'),
  }
}

const OPTIONS =
  /^(handleException|authenticate|access|trailingSlash|basePath|plugins|maxBodyBytes)$/

const UNKNOWN_HOOK = /^on(?!(Request|Match|Response|Error)$)[A-Z]/

export function baseSegmentsOf(basePath: string): string[] {
  return canonicalPath(basePath).split('/').filter(Boolean)
}

/** How much of a canonical path the base takes up, or -1 if the path lies outside it. */
export function baseLength(baseSegments: string[], path: string): number {
  let at = 0
  for (const expected of baseSegments) {
    const end = path.indexOf('/', at + 1)
    const segment = path.slice(at + 1, end < 0 ? undefined : end)
    if (!segment || (segment !== expected && expected[0] !== ':')) return -1
    at += 1 + segment.length
  }
  return at
}

/** Base segments for the path at which a host has mounted an app. The host has matched them. */
export function mountSegmentsOf(mountPath: string): string[] {
  return (
    mountPath
      .replace(/\{.*?\}(?=\/|$)/g, '')
      .match(/[^/]+/g)
      ?.fill(':') ?? []
  )
}
