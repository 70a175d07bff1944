// The rules of docs/reference/access.md, written from that page and in its words.
import { isGroup, segmentsOf } from './guard-draws.js'

/** Each way to fill or leave out the optional segments. */
export const formsOf = (parts) =>
  parts.reduce(
    (forms, part) => forms.flatMap((form) => [[...form, part], ...(part.isOptional ? [form] : [])]),
    [[]],
  )

const isInside = (inner, dir) => dir === '' || `${inner.dir}/`.startsWith(`${dir}/`)

/** Rule 1, for one form of a folder and one of a route. */
const holds = (above, form) =>
  above.every((part, i) => {
    if (!part.name) return form[i]?.text === part.text
    // A catch-all may be more than a segment, and `*` may be less.
    return form[i]?.name && (!form[i].spans || (part.spans && form[i].name !== '*'))
  })

/** Where the build cannot tell: a catch-all in the place of a folder's placeholder. */
function mayHold(above, form) {
  const at = form.length - 1
  const isFallBack = at === 0 && form[0].name !== above[0]?.name
  return form[at]?.spans && above[at]?.name && !isFallBack && holds(above.slice(0, at), form)
}

/** Rule 3. */
function mayReach(folder, route) {
  const names = segmentsOf(folder.dir)
  return isInside(route, names.slice(0, names.findLastIndex(isGroup) + 1).join('/'))
}

const someForm = (folder, route, test) =>
  mayReach(folder, route) &&
  formsOf(route.parts).some((form) => formsOf(folder.parts).some((above) => test(above, form)))

/** Rules 1 to 3. What is covered is a route, or another folder. */
export const covers = (folder, route) => someForm(folder, route, holds)

export const coversEveryForm = (folder, route) =>
  mayReach(folder, route) &&
  formsOf(route.parts).every((form) => formsOf(folder.parts).some((above) => holds(above, form)))

/** The outer folder has fewer segments in its path, or as many and lies less deep in `routes/`. */
export const isOutside = (outer, inner) =>
  (outer.parts.length - inner.parts.length ||
    segmentsOf(outer.dir).length - segmentsOf(inner.dir).length) < 0

const hasPlaceholder = ({ parts }) => parts.some((part) => part.name)

/** Rule 4, among the folders that cover something. Gives nothing if none of them has a say. */
function accessAmong(folders, opens, isCoveredBy) {
  const openers = folders.filter((each) => each.access === 'public' && opens(each))
  const isOpened = (closer) =>
    openers.some((each) => isOutside(closer, each) && isCoveredBy(closer, each))
  if (folders.some((each) => each.access === 'private' && !isOpened(each))) return 'private'
  return openers[0]?.access
}

/** Rule 5 says which folders can open it. */
export function accessOfRoute(route, folders, appAccess) {
  const around = folders.filter((each) => covers(each, route) || someForm(each, route, mayHold))
  const opens = (each) =>
    hasPlaceholder(each) ? isInside(route, each.dir) : coversEveryForm(each, route)
  return route.access ?? route.moduleAccess ?? accessAmong(around, opens, covers) ?? appAccess
}

const formsAtPath = (folder, given) =>
  formsOf(folder.parts).filter((above) =>
    above.every((part, i) => (part.name ? given[i] : given[i] === part.text)),
  )

/** Rule 6. `given` is the request's decoded segments. */
export const foldersAtPath = (folders, given) =>
  folders.filter((each) => !segmentsOf(each.dir).some(isGroup) && formsAtPath(each, given).length)

/** Rules 6 and 7. `route` is the compiled route that fits the request too, if there is one. */
export function accessOfHandler(handler, given, route, folders, appAccess) {
  const access = accessAmong(
    foldersAtPath(folders, given),
    (each) => !hasPlaceholder(each),
    () => true,
  )
  const isSpeltOut = (form) =>
    form.length === given.length && form.every((part, i) => part.text === given[i])
  const isExempt =
    access === 'private' &&
    handler.path.endsWith('*') &&
    handler.ending !== 'answers without next' &&
    route &&
    formsOf(route.parts).some(isSpeltOut) &&
    accessOfRoute(route, folders, appAccess) === 'public'
  return isExempt ? appAccess : (access ?? appAccess)
}

/** `placeOf` gives the index in `given` of each of a folder's segments, or -1 if it is left out. */
const valuesIn = (above, given, placeOf) =>
  Object.fromEntries(
    above.flatMap(({ name, spans }, i) => {
      const at = placeOf(i)
      return name && at >= 0 ? [[name, spans ? given.slice(at).join('/') : given[at]]] : []
    }),
  )

/** The values that a folder may take from a path. Optional segments can leave it a choice. */
export const valuesAtPath = (folder, given) =>
  formsAtPath(folder, given).map((above) => valuesIn(above, given, (i) => i))

/** The same for a route that was asked for in the form `taken`. The likest form that it holds counts. */
export function valuesOnRoute(folder, route, taken, given) {
  const valuesOn = (form) =>
    formsOf(folder.parts)
      .filter((above) => holds(above, form))
      .map((above) => valuesIn(above, given, (i) => taken.indexOf(form[i])))
  return [[taken], formsOf(taken), formsOf(route.parts)]
    .map((forms) => forms.flatMap(valuesOn))
    .find((choices) => choices.length > 0)
}
