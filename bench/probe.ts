// Runs inside each contender's own isolate, so that no call site is shared between contenders.

export interface Sample {
  method: string
  path: string
  /** The row that must answer, or -1 for a miss. */
  index: number
  args: Record<string, string>
}

/** What a contender's module exports. */
export interface Subject {
  find(method: string, path: string): unknown
  arg(found: unknown, name: string): unknown
  indexOf(found: unknown): number
  fetch(request: Request): Response | Promise<Response>
}

export type Job = 'lookup' | 'request' | 'miss'

/** Checks the answers to `samples` if they are given. Otherwise it times the job. */
export interface Command {
  job: Job
  samples?: Sample[]
  milliseconds?: number
}

const ORIGIN = 'https://example.com'

export function createProbe({
  find,
  arg,
  indexOf,
  fetch,
}: Subject): (command: Command) => Promise<number> {
  let items: { method: string; url: string; names: string[]; request?: Request }[] = []
  let cursor = 0
  let sink = 0

  const check = async (job: Job, { method, path, index, args }: Sample): Promise<void> => {
    let actual: string
    let expected = Object.values(args).sort().join()
    if (job === 'lookup') {
      const found = find(method, path)
      const values = Object.keys(args).map((name) => found && `${arg(found, name)}`)
      actual = `${found ? indexOf(found) : -1} ${values.sort()}`
      expected = `${index} ${expected}`
    } else {
      const response = await fetch(new Request(ORIGIN + path, { method }))
      actual = response.ok ? (await response.text()).split(',').sort().join() : `${response.status}`
      if (index < 0) expected = '404'
    }
    if (actual !== expected) throw new Error(`wrong answer for ${method} ${path}`)
  }

  const lookups = (count: number): void => {
    for (let i = 0; i < count; i++) {
      const { method, url, names } = items[cursor] as (typeof items)[number]
      if (++cursor === items.length) cursor = 0
      // A fresh slice of a URL, as in a Worker: it has no cached hash, and is not flat.
      const found = find(method, url.slice(ORIGIN.length))
      if (found) for (const name of names) if (arg(found, name)) sink++
    }
  }

  const requests = async (count: number): Promise<void> => {
    for (let i = 0; i < count; i++) {
      const response = fetch(items[cursor]?.request as Request)
      if (++cursor === items.length) cursor = 0
      sink += (response instanceof Promise ? await response : response).status
    }
  }

  return async ({ job, samples, milliseconds = 0 }) => {
    if (samples) {
      for (const sample of samples) await check(job, sample)
      items = samples.map(({ method, path, args }) => {
        const url = new URL(ORIGIN + path).href
        const request = job === 'lookup' ? undefined : new Request(url, { method })
        return { method, url, names: Object.keys(args), request }
      })
      cursor = 0
      return sink
    }
    const start = performance.now()
    let done = 0
    let elapsed = 0
    while (elapsed < milliseconds) {
      const count = 16 + (done >> 3)
      await (job === 'lookup' ? lookups(count) : requests(count))
      done += count
      elapsed = performance.now() - start
    }
    return (elapsed * 1e6) / done
  }
}
