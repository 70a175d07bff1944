// Bundlers turn a name that an import circle has not yet defined into `undefined`, without an error.
import { ROUTE_OPTIONS } from '../declare/option-names.js'
import type { RouteOptions } from '../declare/types.js'
import { LoadError } from '../errors.js'

export const CIRCLE = ' Is there an import circle?'

/** Throws unless the object has a value for each key that the build saw written. */
export function assertArrived(owner: string, object: object, written?: string[] | null): void {
  for (const key of written ?? []) {
    if (!(object as Record<string, unknown>)?.[key]) {
      throw new LoadError(`The ${key} of ${owner} is missing.${CIRCLE}`)
    }
  }
}

/** A route's options, once they are known to be whole. */
export function checkedOptions(
  route: string,
  options: RouteOptions = {},
  written?: string[] | null,
): RouteOptions {
  assertArrived(route, options, written)
  for (const use of [options.use || []].flat()) {
    if (typeof use !== 'function')
      throw new LoadError(`The use of ${route} is ${use ? 'no function.' : `missing.${CIRCLE}`}`)
  }
  for (const key in options) {
    if (!ROUTE_OPTIONS.includes(key)) throw new LoadError(`${route} has no option "${key}".`)
  }
  return options
}
