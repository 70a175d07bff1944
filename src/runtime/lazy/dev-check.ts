// Runs in the Worker under `vite dev` alone. No entry point imports it, so no upload holds it.
import type { lazy } from './lazy.js'
import { pathsIn } from './lazy-options.js'
import { appIn } from './load.js'
import { describeStrays } from './paths.js'

/** A `lazy` that also loads each sub-app with `paths` after `started`, and reports wrong ones. */
export function withCheck(plain: typeof lazy, started: Promise<void>, root: string): typeof lazy {
  return (loader, options) => {
    const app = plain(loader, options)
    const paths = pathsIn(options)
    if (paths) {
      const place = callerIn(new Error().stack, root)
      void started.then(() => check(loader, paths, place))
    }
    return app
  }
}

function callerIn(stack: string | undefined, root: string): string {
  const [, place = 'trieway'] =
    /(?:\(|at )([^(]+:\d+:\d+)\)?$/.exec(stack?.split('\n')[2] ?? '') ?? []
  return place.replace(`${root}/`, '')
}

async function check(loader: () => unknown, paths: string[], place: string): Promise<void> {
  try {
    const app = appIn(await loader())
    if (!app) throw new TypeError('Its loader gives no Hono app.')
    const strays = describeStrays(paths, app.routes)
    if (!strays) return
    console.error(
      `${place}: error: This lazy sub-app has routes or middleware outside its paths. Its own requests fail, and its guards out there never run.\n  ${strays}`,
    )
  } catch (error) {
    console.error(
      `${place}: error: The paths of this lazy sub-app could not be checked, since it did not load.\n  ${error}`,
    )
  }
}
