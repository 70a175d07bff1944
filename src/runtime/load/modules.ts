import type { Context } from 'hono'
import { andThen } from '../and-then.js'
import type { DeclaredRoute } from '../declare/declarations.js'
import { fingerprint } from '../declare/fingerprint.js'
import type { Access, MaybePromise } from '../declare/types.js'
import { LoadError } from '../errors.js'
import { keepAlive } from '../hono/context.js'
import { CIRCLE } from './arrival.js'

export type Exports = Record<string, unknown>

/** Route modules and `_middleware` modules come with what the build read in them. */
export type ModuleRecord = [
  file: string,
  load: () => Promise<Exports>,
  fingerprint?: number,
  access?: Access,
]

export interface Loaded {
  file: string
  exports: Exports
  declarations: DeclaredRoute[]
}

export type Loader = (index: number, c?: Context) => MaybePromise<Loaded>

export const REBUILD = 'Run "trieway build".'

/** Returns a function that loads a module once, and throws its `LoadError` each time. */
export function createLoader(recordOf: (index: number) => ModuleRecord): Loader {
  // Outcomes are cached, never promises: one from a cancelled request may never settle.
  const outcomes: (Loaded | LoadError)[] = []
  return (index, c) =>
    andThen(outcomes[index] ?? keepAlive(c, loadModule(recordOf(index))), (outcome) => {
      outcomes[index] ??= outcome
      const first = outcomes[index]
      if (first instanceof LoadError) throw first
      return first
    })
}

async function loadModule([file, load, expected, access]: ModuleRecord): Promise<
  Loaded | LoadError
> {
  try {
    const exports = await load()
    return expected === undefined
      ? { file, exports, declarations: [] }
      : compared(file, exports, expected, access)
  } catch (cause) {
    return loadFailure(file, cause)
  }
}

/** A module with its declarations, unless they differ from what the build has read. */
function compared(
  file: string,
  exports: Exports,
  expected: number,
  access?: Access,
): Loaded | LoadError {
  const named = Object.keys(exports)
    .sort()
    .flatMap((name) =>
      ([exports[name]].flat(32) as (DeclaredRoute | undefined)[])
        .filter((each) => each?.trieway === 'route' || each?.trieway === 'files')
        .map((each): [string, DeclaredRoute] => [name, each as DeclaredRoute]),
    )
  const isStale =
    fingerprint(named) !== expected ||
    ((access || exports.access === 'private') && exports.access !== access)
  return isStale
    ? new LoadError(`The routes in ${file} differ from the compiled table. ${REBUILD}${CIRCLE}`)
    : { file, exports, declarations: named.map(([, declaration]) => declaration) }
}

export function loadFailure(file: string, cause: unknown): LoadError {
  const advice =
    cause instanceof EvalError
      ? ` It makes code from text, which Workers allow only at start-up. Move that code to a module of its own, and import that module from the Worker's entry.`
      : cause instanceof TypeError
        ? CIRCLE
        : ''
  return new LoadError(`${file} threw while loading.${advice}`, { cause })
}

export function asFunction<F>(value: unknown, file: string, name: string): F {
  if (typeof value !== 'function') {
    throw new LoadError(`The export ${name} of ${file} gives no function.${CIRCLE}`)
  }
  return value as F
}
