// Runs only at build time, in a Worker of its own. It loads sub-apps and reads their routes.
import type { AnyApp } from '../hono/sub-app.js'
import { appIn } from './load.js'
import { type Row, rowsOf } from './route-list.js'
import { watched, watchGlobals } from './watch.js'

type Loader = () => unknown

/** `doubt` ends a sentence that starts with the sub-app or the module. */
export type Finding = { rows: Row[] } | { doubt: string }

export interface Survey {
  /** About the modules that load first. No sub-app has then been looked at. */
  before?: { index: number; doubt: string; hasSetGlobals: boolean }
  /** In the order of the loaders. They end at the first that leaves a doubt behind. */
  findings: Finding[]
}

/** The module `cloudflare:workers`. */
interface Workers {
  env: object
  withEnv<T>(env: object, run: () => T): T
}

/**
 * `first` loads the modules that run before the sub-apps in production, and may change them. A
 * module runs once and keeps what it has read, so after a doubt the rest needs a fresh Worker.
 */
export function survey(workers: Workers, first: Loader[], loaders: Loader[]): Promise<Survey> {
  const wait = setTimeout.bind(globalThis)
  let seen: string | undefined
  const notice = (what: string): void => {
    seen ??= `${what} while it loads`
  }
  watchGlobals(notice)

  /** It waits a moment, for what a module has left to do after its last line. */
  const doubtOf = async (load: () => Promise<unknown>): Promise<string | undefined> => {
    try {
      await load()
      await new Promise((resolve) => wait(resolve))
      return seen
    } catch (error) {
      return seen ?? `throws while it loads (${error})`
    }
  }

  return workers.withEnv(watched({ ...workers.env }, 'env', notice), async () => {
    const globals = Reflect.ownKeys(globalThis).length
    for (const [index, load] of first.entries()) {
      const doubt = await doubtOf(async () => load())
      const hasSetGlobals = Reflect.ownKeys(globalThis).length > globals
      if (doubt) return { before: { index, doubt, hasSetGlobals }, findings: [] }
    }

    const loaded: ([app: AnyApp, rows: Row[], count: number] | string)[] = []
    for (const load of loaders) {
      let outcome: (typeof loaded)[number] = 'is no Hono app'
      const doubt = await doubtOf(async () => {
        const app = appIn(await load())
        if (app) outcome = [app, rowsOf(app.routes), app.routes.length]
      })
      loaded.push(doubt ?? outcome)
      if (doubt) break
    }
    const findings = loaded.map((outcome): Finding => {
      if (typeof outcome === 'string') return { doubt: outcome }
      const [app, rows, count] = outcome
      return app.routes.length === count ? { rows } : { doubt: 'gets routes after it has loaded' }
    })
    return { findings }
  })
}
