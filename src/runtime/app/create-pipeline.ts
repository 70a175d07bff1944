import { ACCESS, HOOKS } from '../declare/option-names.js'
import { assertArrived } from '../load/arrival.js'
import { tableOf } from '../load/compiled.js'
import type { CompiledRoutes, ServedRouter, Table } from '../load/table.js'
import { NEEDS_AUTHENTICATE } from '../pipeline/access.js'
import type { AppOptions, Plugin } from '../state/options.js'
import type { Features, Pipeline } from '../state/request.js'

const OPTIONS = [
  'handleException',
  'authenticate',
  'access',
  'trailingSlash',
  'basePath',
  'plugins',
  'maxBodyBytes',
  'checkResponses',
]

/** Checks the options, and sorts the plugins. */
export function createPipeline(
  routes: CompiledRoutes | ServedRouter,
  options: AppOptions,
): Pipeline {
  const table = tableOf(routes)
  const { access = 'public', trailingSlash = 'redirect', maxBodyBytes = 0, plugins } = options
  // A misspelt option must not leave an app open.
  for (const key in options) expect(OPTIONS.includes(key), `Trieway has no option "${key}".`)
  expect(ACCESS.includes(access), 'access must be "public", "optional" or "private".')
  expect(
    ['redirect', 'strict', 'ignore'].includes(trailingSlash),
    'trailingSlash must be "redirect", "strict" or "ignore".',
  )
  expect(maxBodyBytes >= 0, 'maxBodyBytes must be a number of bytes.')
  expect(options.authenticate || !(table.hasPrivate || access !== 'public'), NEEDS_AUTHENTICATE)

  return {
    table,
    options,
    app: {},
    accessOf: (endpoint) => endpoint.access ?? access,
    ...(table.features as Features),
    ...((plugins || table.plugins.length > 0) && pluginsByHook(table.plugins, plugins ?? [])),
  }
}

function expect(holds: unknown, message: string): void {
  if (!holds) throw new TypeError(message)
}

function pluginsByHook(found: Table['plugins'], given: readonly Plugin[]): Partial<Pipeline> {
  for (const [name, plugin, hooks] of found) assertArrived(name, plugin, hooks)
  const plugins = [...found, ...given.map((plugin) => ['', plugin] as const)]
    .sort(
      ([a, { order = 50, name = a }], [b, { order: otherOrder = 50, name: other = b }]) =>
        order - otherOrder || (name < other ? -1 : Number(name > other)),
    )
    .map(([, plugin]) => plugin)
  const byHook: Record<string, Plugin[]> = {}
  for (const plugin of plugins) {
    for (const key in plugin)
      expect(HOOKS.includes(key) || !/^on[A-Z]/.test(key), `A plugin has no hook "${key}".`)
    expect(
      typeof plugin === 'object' && (HOOKS.some((hook) => hook in plugin) || isSwitchedOff(plugin)),
      'A plugin is an object of hooks. Middleware goes in app.use.',
    )
    for (const hook of HOOKS) {
      if (!plugin[hook as keyof Plugin]) continue
      byHook[hook] ??= []
      byHook[hook].push(plugin)
    }
  }
  return byHook
}

/** `{}` or `{ name }` stands for no plugin. A list, a promise or other functions are a mistake. */
function isSwitchedOff(plugin: object): boolean {
  return (
    plugin.constructor === Object && Object.values(plugin).every((each) => Object(each) !== each)
  )
}
