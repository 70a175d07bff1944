import { join } from 'node:path'
import type { MiniflareOptions } from 'miniflare'
import type { WranglerSettings } from '../read/wrangler.js'
import type { Upload } from './bundle-with-wrangler.js'
import { RunError } from './run-error.js'
import type { Wrangler } from './tools.js'

/** What the Worker reports. `causes` runs from the outermost error to the innermost. */
export type Outcome = { value: unknown } | { causes: string[]; file?: string }

export interface Execution {
  wrangler: Wrangler
  upload: Upload
  settings: WranglerSettings
  variables: Record<string, unknown>
  scratch: string
  /** Workers allow `new Function` only at start-up, and timers and randomness only after it. */
  atStartUp: boolean
}

const TIME_LIMIT_SECONDS = 60

/** Takes all outbound traffic. A function in its place would let `connect()` through to the network. */
const DEAD_END = {
  name: 'dead-end',
  compatibilityDate: '2025-01-01',
  modules: true,
  script: `export default { fetch: () => new Response('No network at build time.', { status: 503 }) }`,
}

function mainModule({ upload, atStartUp }: Execution): string {
  return `import job from ${JSON.stringify(`./${upload.main}`)}
    const run = async () => {
      try {
        return JSON.stringify({ value: (await job()) ?? null })
      } catch (error) {
        const chain = [error]
        while (chain.at(-1)?.cause !== undefined && chain.length < 8) chain.push(chain.at(-1).cause)
        const causes = chain.map((each) => (each === error && each?.message) || String(each))
        return JSON.stringify({ causes, file: error?.triewayModule })
      }
    }
    const early = ${atStartUp ? 'await run()' : 'undefined'}
    export default { fetch: async () => new Response(early ?? (await run())) }`
}

/** Runs the upload's default export in workerd, with empty storage and no way out to the network. */
export async function execute(execution: Execution): Promise<Outcome> {
  const { wrangler, upload, settings, variables, scratch } = execution
  const names = (bindings: { binding: string }[] = []): string[] =>
    bindings.map(({ binding }) => binding)
  const worker = {
    name: 'project',
    modulesRoot: scratch,
    modules: [
      { type: 'ESModule', path: join(scratch, 'trieway-main.js'), contents: mainModule(execution) },
      ...upload.modules.map(({ name, type, contents }) => ({
        type,
        path: join(scratch, name),
        contents,
      })),
    ],
    compatibilityDate: settings.compatibility_date,
    compatibilityFlags: settings.compatibility_flags,
    bindings: variables,
    kvNamespaces: names(settings.kv_namespaces),
    d1Databases: names(settings.d1_databases),
    r2Buckets: names(settings.r2_buckets),
    outboundService: DEAD_END.name,
  }
  const options = {
    workers: [worker, DEAD_END],
    host: '127.0.0.1',
    port: 0,
    cf: false,
    // What a module logs must not get into the output of a command.
    handleStructuredLogs: () => {},
    ...(isVersion4(wrangler) && { handleRuntimeStdio: discard }),
  }
  const { Miniflare, convertV4MiniflareOptions } = wrangler.miniflare
  let miniflare: InstanceType<typeof Miniflare> | undefined
  let timer: NodeJS.Timeout | undefined
  try {
    miniflare = new Miniflare(
      isVersion4(wrangler)
        ? (options as unknown as MiniflareOptions)
        : convertV4MiniflareOptions(options as never),
    )
    const timeUp = new Promise<never>((_, reject) => {
      const error = new Error(`They had not finished after ${TIME_LIMIT_SECONDS} seconds.`)
      timer = setTimeout(reject, TIME_LIMIT_SECONDS * 1000, error)
    })
    const response = await Promise.race([miniflare.dispatchFetch('http://localhost/'), timeUp])
    const text = await response.text()
    if (!response.ok) throw new Error(text)
    return JSON.parse(text)
  } catch (error) {
    throw new RunError(`The modules could not run in workerd. ${(error as Error).message}`)
  } finally {
    clearTimeout(timer)
    await miniflare?.dispose().catch(() => {})
  }
}

function isVersion4({ miniflare }: Wrangler): boolean {
  return !('convertV4MiniflareOptions' in miniflare)
}

function discard(...streams: NodeJS.ReadableStream[]): void {
  for (const stream of streams) stream.resume()
}
