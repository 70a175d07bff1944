import type { Node } from 'oxc-parser'
import { RouteError } from '../../../routing/pattern/route-error.js'
import { PlacedError } from '../diagnostics.js'
import type { Constants } from './constants.js'
import type { Modules } from './modules.js'
import type { ParsedModule } from './parsed-module.js'

/** A route module while its declarations are read. */
export interface Reading {
  parsed: ParsedModule
  constants: Constants
  modules: Modules
}

/** The error for a value that `constants` has just failed to read. */
export function computed({ constants }: Reading, what: string, node: Node): RouteError {
  return (
    changed(constants) ??
    new RouteError(
      `The ${what} ${constants.excerpt(node)} is computed, and the build does not run modules.`,
      'Write a literal, or make it from constants of this project with +, templates and lookups.',
    )
  )
}

/** The error for the last read, if it failed over an object that may be changed. */
export function changed({ change }: Constants): RouteError | undefined {
  if (!change) return undefined
  return new PlacedError(
    change.place,
    `${change.name} declares routes or their options, and may be changed here.`,
    'Write its whole value where it is defined. If it is only read here, put Object.freeze() around each of its literals.',
  )
}

export function isData({ type }: Node): boolean {
  return /Literal$|^(Array|Object|Binary|Unary|TaggedTemplate)Expression$|^Class/.test(type)
}
