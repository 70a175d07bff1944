import { inspect } from 'node:util'
import { closestTo } from '../compiler/spelling.js'

export interface TriewayOptions {
  /**
   * The routes folder, from Vite's root, or `false` for an app that has none.
   * Default: `routes`, if that folder exists.
   */
  dir?: string | false
  /**
   * In a build, loads a package when one of its names is first used, and not at start-up. The
   * packages in `except` load as they would without it. Default: `false`.
   */
  defer?: boolean | { except?: readonly string[] }
  /** Stops a build whose start-up compiles more than this many KiB. */
  startupBudgetKiB?: number
}

const PACKAGE_NAME = /^(@[\w~-][\w.~-]*\/)?[\w~-][\w.~-]*$/

/** Throws a `TypeError` for the first mistake. A misspelt budget would let every build pass. */
export function checkOptions(options: TriewayOptions): void {
  checkKeys('trieway()', options, ['dir', 'defer', 'startupBudgetKiB'])
  const { dir = false, defer = false, startupBudgetKiB: budget = 1 } = options
  expect(dir === false || typeof dir === 'string', 'dir', 'a path or false', dir)
  expect(Number.isFinite(budget) && budget > 0, 'startupBudgetKiB', 'a number above 0', budget)
  if (typeof defer === 'boolean') return
  expect(isRecord(defer), 'defer', `true, false or an object such as { except: ['ajv'] }`, defer)
  checkKeys('defer in trieway()', defer, ['except'])
  const { except = [] } = defer
  const areNames =
    Array.isArray(except) &&
    except.every((name) => typeof name === 'string' && PACKAGE_NAME.test(name))
  expect(areNames, 'defer.except', `a list of whole packages' names, such as ['ajv']`, except)
}

function checkKeys(owner: string, options: object, known: string[]): void {
  if (!isRecord(options)) {
    throw new TypeError(`${owner} takes an object of options, and not ${inspect(options)}.`)
  }
  const key = Object.keys(options).find((each) => !known.includes(each))
  if (key === undefined) return
  const meant = closestTo(key, known)
  const hint = meant ? `Write "${meant}".` : `It takes ${known.join(', ')}.`
  throw new TypeError(`${owner} has no option ${JSON.stringify(key)}. ${hint}`)
}

function isRecord(value: unknown): boolean {
  return typeof value === 'object' && value !== null && !Array.isArray(value)
}

function expect(holds: boolean, name: string, wanted: string, value: unknown): void {
  if (holds) return
  throw new TypeError(
    `The option ${name} of trieway() must be ${wanted}, and not ${inspect(value)}.`,
  )
}
