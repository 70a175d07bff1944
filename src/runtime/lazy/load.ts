import type { Context } from 'hono'
import { LoadError } from '../errors.js'
import { keepAlive } from '../hono/context.js'
import { type AnyApp, isApp, mountedRoutesOf } from '../hono/sub-app.js'
import { loadFailure } from '../load/modules.js'
import { describeStrays } from './paths.js'
import type { SubApp } from './stand-in.js'

/** Resolves to the error if the sub-app has not loaded. The next request then tries again. */
export function load(c: Context, subApp: SubApp, prefix: string): Promise<LoadError | undefined> {
  return keepAlive(c, attempt(subApp, `The lazy sub-app at ${prefix || '/'}`))
}

/** The app in what a loader has given. */
export function appIn(given: unknown): AnyApp | undefined {
  return [given, (given as { default?: unknown } | undefined)?.default].find(isApp)
}

async function attempt(subApp: SubApp, name: string): Promise<LoadError | undefined> {
  const { loader, paths } = subApp
  try {
    const given = await loader()
    if (subApp.loaded) return undefined
    const app = appIn(given)
    if (!app) return new LoadError(`${name} is no Hono app. ${adviceFor(given)}`)
    const routes = mountedRoutesOf(app)
    const strays = paths && describeStrays(paths, routes)
    if (strays) {
      const message = `${name} has routes or middleware outside its paths. The log says which.`
      // A host may send the message to the client, so the routes are named in the cause.
      return new LoadError(message, { cause: new Error(strays) })
    }
    subApp.loaded = { routes, routerName: app.router?.name }
    return undefined
  } catch (cause) {
    return loadFailure(name, cause)
  }
}

function adviceFor(given: unknown): string {
  const [name] = Object.entries(given ?? {}).find(([, value]) => isApp(value)) ?? []
  return name
    ? `Pick the export in its loader: import(...).then((module) => module.${name}).`
    : 'Its loader must give an app, or a module whose default export is one.'
}
