// Holds the notes that one request left against the rules.
import assert from 'node:assert/strict'
import { nameOf } from './guard-draws.js'
import {
  accessOfHandler,
  accessOfRoute,
  covers,
  foldersAtPath,
  isOutside,
  valuesAtPath,
  valuesOnRoute,
} from './guard-rules.js'

export const AUTHENTICATE = 'authenticate'

/** A catch-all takes a stray slash along. */
const trimmed = (text) => text?.replace(/\/+$/, '')

export const isCovered = (handler) => handler.place === 'app' && handler.by !== 'use'

/**
 * What a request with a user passes, as a list of stages. A stage is a name, or a list of folders.
 * `handlers` is what was added by hand and fits, and `route` is the compiled route that fits.
 */
export function stagesOf({ folders, routes, access }, given, handlers, route) {
  const stages = []
  const atPath = foldersAtPath(folders, given)
  const onRoute = route ? folders.filter((each) => covers(each, route)) : []
  const isRoutePrivate = route && accessOfRoute(route, folders, access) === 'private'
  const guard = (isPrivate, around) => {
    if (isPrivate && !stages.includes(AUTHENTICATE)) stages.push(AUTHENTICATE)
    stages.push(around.filter((each) => each.hasMiddleware && !stages.flat().includes(each)))
  }

  // `authenticate` goes ahead of the folders, so it runs there if any of the handlers needs it.
  const covered = handlers.filter(isCovered)
  const leadsOn = covered.every((each) => each.ending !== 'answers without next')
  const needsUser =
    covered.some((each) => accessOfHandler(each, given, route, folders, access) === 'private') ||
    (atPath.length > 0 && leadsOn && isRoutePrivate)

  for (const handler of handlers) {
    if (isCovered(handler)) guard(needsUser, atPath)
    stages.push(handler.name)
    if (handler.ending !== 'passes') return stages
  }
  if (!route) return stages
  guard(isRoutePrivate, onRoute)
  return [...stages, `route ${routes.indexOf(route)}`]
}

/** The names in the stages. Folders of which neither is outside the other may go in any order. */
export function namesIn(stages, ran) {
  return stages.flatMap((stage) => {
    if (!Array.isArray(stage)) return stage
    const sorted = stage.toSorted((a, b) => ran.indexOf(nameOf(a)) - ran.indexOf(nameOf(b)))
    for (const [i, inner] of sorted.entries()) {
      const outer = sorted.slice(i).find((each) => isOutside(each, inner))
      if (outer && ran.includes(nameOf(inner)))
        assert.fail(`${nameOf(inner)} ran ahead of ${nameOf(outer)}`)
    }
    return sorted.map(nameOf)
  })
}

/** The form of a route that was asked for. Its handler's values must spell the path. */
export function formTaken(route, { params, args }, given) {
  const taken = route.parts.filter((part) => !part.isOptional || part.name in args)
  const texts = taken.map((part) => part.text ?? params[part.name] + (part.suffix ?? ''))
  assert.equal(trimmed(texts.join('/')), trimmed(given.join('/')), "the route's values")
  return taken
}

/** Takes out a folder's second run, which must have other values than its first. */
export function withoutReruns(notes, folders) {
  return notes.filter((note) => {
    const folder = folders.find((each) => nameOf(each) === note.name)
    const [first, second] = notes.filter(({ name }) => name === note.name)
    const isSame = ({ name }) => first.params[name] === second.params[name]
    return !folder || note !== second || folder.parts.every(isSame)
  })
}

const hasValues = ({ parts }, { params }, values) =>
  parts.every(({ name }) => !name || trimmed(params[name]) === trimmed(values[name]))

/** A handler's folders have run with the path's values, and the route's with the route's. */
export function checkValues(notes, folders, given, route) {
  const handlerAt = notes.findIndex(({ handler }) => handler && isCovered(handler))
  const taken = route && formTaken(route, notes.at(-1), given)
  for (const folder of folders) {
    const own = notes.filter(({ name }) => name === nameOf(folder))
    const check = (note, choices) =>
      assert.ok(
        choices.some((values) => hasValues(folder, note, values)),
        `${note.name} got ${JSON.stringify(note.params)}, and not one of ${JSON.stringify(choices)}`,
      )
    for (const note of own) {
      assert.ok(hasValues(folder, note, note.paramsAfter), `${note.name} after next()`)
      if (notes.indexOf(note) < handlerAt) check(note, valuesAtPath(folder, given))
    }
    if (own.length > 0 && route && covers(folder, route))
      check(own.at(-1), valuesOnRoute(folder, route, taken, given))
  }
}
