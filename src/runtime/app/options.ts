import { ACCESS, HOOKS } from '../declare/option-names.js'
import { assertArrived } from '../load/arrival.js'
import { tableOf } from '../load/compiled.js'
import type { CompiledRoutes, ServedRouter } from '../load/table.js'
import { NEEDS_AUTHENTICATE } from '../pipeline/access.js'
import type { AppOptions, Plugin } from '../state/options.js'
import type { Pipeline } from '../state/request.js'

/** Checks the options, and sorts the plugins. */
export function createPipeline(
  routes: CompiledRoutes | ServedRouter,
  options: AppOptions,
): Pipeline {
  const table = tableOf(routes)
  const { access = 'public', trailingSlash = 'strict', maxBodyBytes = 0 } = options
  const expect = (holds: unknown, message: string): void => {
    if (!holds) throw new TypeError(message)
  }
  // A misspelt option must not leave an app open.
  for (const key in options) expect(OPTIONS.test(key), `Trieway has no option "${key}".`)
  expect(ACCESS.includes(access), 'access must be "public", "optional" or "private".')
  expect(
    /^(redirect|strict|ignore)$/.test(trailingSlash),
    'trailingSlash must be "redirect", "strict" or "ignore".',
  )
  expect(maxBodyBytes >= 0, 'maxBodyBytes must be a number of bytes.')
  expect(options.authenticate || !(table.hasPrivate || access !== 'public'), NEEDS_AUTHENTICATE)

  for (const [name, plugin, hooks] of table.plugins) assertArrived(name, plugin, hooks)
  const plugins = [
    ...table.plugins,
    ...(options.plugins ?? []).map((plugin) => ['', plugin] as const),
  ]
    .sort(
      ([a, { order = 50, name = a }], [b, { order: otherOrder = 50, name: other = b }]) =>
        order - otherOrder || (name < other ? -1 : Number(name > other)),
    )
    .map(([, plugin]) => plugin)
  for (const plugin of plugins) {
    for (const key in plugin)
      expect(HOOKS.includes(key) || !/^on[A-Z]/.test(key), `A plugin has no hook "${key}".`)
    expect(
      typeof plugin === 'object' && (HOOKS.some((hook) => hook in plugin) || isSwitchedOff(plugin)),
      'A plugin is an object of hooks. Middleware goes in app.use.',
    )
  }
  const accessOf: Pipeline['accessOf'] = (endpoint) => endpoint.access ?? access
  const having = (hook: keyof Plugin): Plugin[] | undefined => {
    const found = plugins.filter((plugin) => plugin[hook])
    return found.length ? found : undefined
  }

  return {
    table,
    options,
    schemaSteps: table.features.schemas as Pipeline['schemaSteps'],
    folders: table.features.folders as Pipeline['folders'],
    accessOf,
    isPrivate: (endpoint) => accessOf(endpoint) === 'private',
    onRequest: having('onRequest'),
    onMatch: having('onMatch'),
    onResponse: having('onResponse'),
    onError: having('onError'),
  }
}

/** `{}` or `{ name }` stands for no plugin. A list, a promise or other functions are a mistake. */
function isSwitchedOff(plugin: object): boolean {
  return (
    plugin.constructor === Object && Object.values(plugin).every((each) => Object(each) !== each)
  )
}

const OPTIONS =
  /^(handleException|authenticate|access|trailingSlash|basePath|plugins|maxBodyBytes|checkResponses)$/
