import { statSync } from 'node:fs'
import { resolve, sep } from 'node:path'
import { setTimeout as sleep } from 'node:timers/promises'
import type {
  DevEnvironment,
  EnvironmentModuleNode,
  HotUpdateOptions,
  ResolvedConfig,
  ViteDevServer,
} from 'vite'
import { BuildError } from '../compiler/diagnostics.js'
import { withSlashes } from '../compiler/read/scan.js'
import { errorPage } from './error-page.js'
import { buildsWorker, isOutput, type RoutesBuild } from './routes-build.js'
import { checkSyntax, hasSyntaxError } from './syntax.js'

/** An editor's save is often several events, the first of them for an empty file. */
const SETTLE_MS = 30

/** The last save of a file. */
interface Save {
  /** Tells a new save from another event of the same one. */
  stamp: string
  /** The output that it changed, which reloads together with the saved file. */
  written: string[]
}

/** Keeps a dev server in step with the routes, and holds broken code back from the Worker. */
export class DevLoop {
  readonly #config: ResolvedConfig
  readonly #routes: RoutesBuild
  #server: ViteDevServer | undefined
  /** The diagnostics that keep the app from running. */
  #failure: string | undefined
  #startedBroken = false
  /** Builds are queued, so that an older one cannot overwrite a newer one's output. */
  #queue: Promise<void> = Promise.resolve()
  readonly #saves = new Map<string, Save>()

  constructor(config: ResolvedConfig, routes: RoutesBuild) {
    this.#config = config
    this.#routes = routes
  }

  async start(): Promise<void> {
    await this.#build(true)
    this.#startedBroken = this.#failure !== undefined
  }

  attach(server: ViteDevServer): void {
    this.#server = server
    this.#watchInputs(server)
    // A file that was saved while the server started may have raised no event.
    server.httpServer?.once('listening', () =>
      this.#enqueue(async () => {
        if ((await this.#rebuild(true)).length) reloadAll(server)
      }).catch((error) => server.config.logger.error(`${error}`)),
    )
    server.middlewares.use(
      errorPage(this.#config.base, () => this.#queue.then(() => this.#failure)),
    )
  }

  /** Cloudflare's plugin runs the entry as it starts, and would end the server if that failed. */
  standInFor(id: string): string | undefined {
    const isHeld =
      this.#startedBroken && buildsWorker(this.#config) && resolve(id) === this.#routes.entry
    return isHeld ? 'export default {}' : undefined
  }

  fileChanged(file: string): Promise<void> {
    return isOutput(file) ? this.#queue : this.#enqueue(() => this.#follow(file))
  }

  /** Which modules a change reloads. Nothing means Vite's own choice. */
  modulesToUpdate(
    environment: DevEnvironment,
    { file, modules }: HotUpdateOptions,
  ): EnvironmentModuleNode[] | undefined {
    if (this.#failure !== undefined || this.#startedBroken || isOutput(file)) return []
    const written = this.#saves.get(resolve(file))?.written ?? []
    const tables = written.flatMap((path) => [
      ...(environment.moduleGraph.getModulesByFile(withSlashes(path)) ?? []),
    ])
    return tables.length ? [...modules, ...tables] : undefined
  }

  #enqueue(step: () => Promise<unknown>): Promise<void> {
    const done = Promise.all([this.#queue, sleep(SETTLE_MS)]).then(async () => void (await step()))
    this.#queue = done.catch(() => {})
    return done
  }

  async #follow(file: string): Promise<void> {
    const stats = statSync(file, { throwIfNoEntry: false })
    const save: Save = { stamp: `${stats?.ctimeMs} ${stats?.size}`, written: [] }
    if (this.#saves.get(file)?.stamp === save.stamp) return
    this.#saves.set(file, save)
    const mayBeBroken = this.#failure !== undefined || hasSyntaxError(file)
    if (!mayBeBroken && !this.#routes.isInput(file) && file !== this.#routes.entry) return
    save.written = await this.#rebuild(mayBeBroken)
    const count = this.#routes.compilation?.folder.list.routes.length
    if (count && this.#failure === undefined)
      this.#config.logger.info(`trieway: ${count} route${count === 1 ? '' : 's'}`)
  }

  /** Builds, and tells the server what follows from that. It returns the files that it wrote. */
  async #rebuild(withSyntax: boolean): Promise<string[]> {
    const before = this.#failure
    const written = await this.#build(withSyntax)
    const server = this.#server
    if (!server) return written
    this.#watchInputs(server)
    for (const { moduleGraph } of Object.values(server.environments)) {
      for (const path of written) moduleGraph.onFileChange(withSlashes(path))
    }
    if (this.#failure !== undefined) {
      if (this.#failure !== before) server.ws.send({ type: 'full-reload' })
    } else if (this.#startedBroken) {
      void server.restart()
    } else if (before !== undefined) {
      // Saves were held back in the meantime.
      reloadAll(server)
    }
    return written
  }

  /** Vite watches its root already. */
  #watchInputs({ watcher }: ViteDevServer): void {
    const root = resolve(this.#config.root) + sep
    watcher.add(this.#routes.inputs.filter((path) => !path.startsWith(root)))
  }

  async #build(withSyntax: boolean): Promise<string[]> {
    let written: string[] = []
    try {
      written = await this.#routes.run()
      if (withSyntax)
        checkSyntax(this.#routes.entry, this.#routes.compilation?.folder, this.#server)
      this.#failure = undefined
    } catch (error) {
      if (!(error instanceof BuildError)) throw error
      const errors = error.diagnostics.filter(({ severity }) => severity === 'error')
      const { message } = new BuildError(errors)
      if (message !== this.#failure) this.#config.logger.error(message)
      this.#failure = message
    }
    return written
  }
}

function reloadAll({ environments }: ViteDevServer): void {
  for (const { hot } of Object.values(environments)) hot.send({ type: 'full-reload' })
}
