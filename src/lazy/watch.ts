// Runs only at build time, in a Worker of its own.

/** The global that the build makes a project's own code call where a bundler would inline a value. */
export const SAW = '__triewaySaw'

type Holder = Record<PropertyKey, unknown>
type Notice = (what: string) => void

/** An object that reports every look at it. */
export function watched(target: object, name: string, notice: Notice): object {
  const trap = (action: 'get' | 'has' | 'getOwnPropertyDescriptor') => (_: object, key: string) => {
    if (typeof key === 'string') notice(`reads ${name}.${key}`)
    return Reflect[action](target, key) as never
  }
  return new Proxy(target, {
    get: trap('get'),
    has: trap('has'),
    getOwnPropertyDescriptor: trap('getOwnPropertyDescriptor'),
    ownKeys() {
      notice(`reads ${name}`)
      return Reflect.ownKeys(target)
    },
  })
}

/** Reports each use of a global that could give something else in production. */
export function watchGlobals(notice: Notice): void {
  const scope = globalThis as unknown as Record<string, Holder | undefined> & Holder
  const define = (holder: object, key: string, value: unknown): void => {
    Object.defineProperty(holder, key, { value, configurable: true, writable: true })
  }
  const calls: [holder: string, ...names: string[]][] = [
    ['Date', 'now'],
    ['performance', 'now'],
    ['Math', 'random'],
    ['crypto', 'getRandomValues', 'randomUUID'],
    ['scheduler', 'wait'],
    ['globalThis', 'fetch', 'setTimeout', 'setInterval'],
  ]
  for (const [holderName, ...names] of calls) {
    const holder = scope[holderName]
    for (const name of holder ? names : []) {
      const original = holder?.[name] as (...args: unknown[]) => unknown
      define(holder as Holder, name, (...args: unknown[]) => {
        notice(`calls ${`${holderName}.`.replace('globalThis.', '')}${name}()`)
        return original.apply(holder, args)
      })
    }
  }

  // With Node's compatibility layer, logging reads the clock. Nobody sees these logs anyway.
  for (const level of ['debug', 'error', 'info', 'log', 'warn']) define(console, level, () => {})

  const WatchedDate = new Proxy(Date, {
    apply(target) {
      notice('calls Date()')
      return target()
    },
    construct(target, args, newTarget) {
      if (!args.length) notice('calls new Date()')
      return Reflect.construct(target, args, newTarget)
    },
  })
  define(scope, 'Date', WatchedDate)
  const { process } = scope
  if (process?.env) define(process, 'env', watched(process.env, 'process.env', notice))
  define(scope, SAW, (what: string, value: unknown) => {
    notice(`reads ${what}`)
    return value
  })
}
