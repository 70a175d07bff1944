export interface LazyOptions {
  /**
   * Hono patterns below the mount, such as `['/cart/*', '/admin/*']`. The sub-app loads only for
   * them, and all its routes and middleware must lie within them. Default: its whole prefix.
   */
  paths?: readonly string[]
}

const EXAMPLE = `as in lazy(loader, { paths: ['/api/*'] })`

/** The option `paths`, if it is given. Throws a `TypeError` for wrong options. */
export function pathsIn(options: unknown): string[] | undefined {
  // In `loaders.map(lazy)` the second argument is an index.
  if (options === undefined || typeof options === 'number') return undefined
  if (!options || typeof options !== 'object' || Array.isArray(options)) {
    throw new TypeError(`The options of lazy() are an object, ${EXAMPLE}.`)
  }
  const unknown = Object.keys(options).find((key) => key !== 'paths')
  if (unknown !== undefined) {
    throw new TypeError(`lazy() has no option "${unknown}". Its one option is paths, ${EXAMPLE}.`)
  }
  const { paths } = options as LazyOptions
  if (paths === undefined) return undefined
  if (!Array.isArray(paths) || !paths.length) {
    throw new TypeError(`The paths of lazy() are a list of one or more patterns, ${EXAMPLE}.`)
  }
  return Array.from(paths, (path) => {
    if (path === '*') return '/*'
    if (typeof path === 'string' && path.startsWith('/')) return path
    throw new TypeError(
      `"${String(path)}" in the paths of lazy() is no pattern. Each is a string that starts with a slash, ${EXAMPLE}.`,
    )
  })
}
