import type { Node } from 'oxc-parser'
import type { Access } from '../../declare/types.js'
import { RouteError } from '../../pattern/route-error.js'
import { closestTo } from '../spelling.js'
import { changed, computed, type Reading } from './reading.js'

const OPTIONS = 'access use query json form header cookie summary description tags responses'.split(
  ' ',
)

/** What other frameworks and validators call these options. */
const ALSO_KNOWN_AS = new Map([
  ['middleware', 'use'],
  ['middlewares', 'use'],
  ['preHandler', 'use'],
  ['body', 'json'],
  ['headers', 'header'],
  ['cookies', 'cookie'],
  ['querystring', 'query'],
])

export interface ReadOptions {
  access?: Access
  /** The names of the options that could be read. */
  names: string[]
  /** Whether there is, or may be, any option but `access`. */
  hasOthers: boolean
  hasUnreadOptions?: boolean
}

/** Reads a declaration's last argument. Throws a `RouteError`. */
export function readOptions(reading: Reading, node: Node | undefined): ReadOptions {
  if (!node) return { names: [], hasOthers: false }
  const { constants, parsed } = reading
  const { properties, unread } = constants.object(node)
  const accessNode = properties.get('access')
  if (unread && !accessNode) {
    throw (
      changed(constants) ??
      new RouteError(
        `${constants.excerpt(unread)} cannot be read, and could hide access.`,
        `Write the options out, or end them with access: 'public' or access: 'private'.`,
      )
    )
  }

  // Where the route states its own access, a shared object is free to hold more than options.
  const isOwn = (value: Node): boolean => constants.placeOf(value).file === parsed.file
  const checked = [...properties].filter(
    ([, value]) => !accessNode || !isOwn(accessNode) || isOwn(value),
  )
  const [unknown] = checked.find(([key]) => !OPTIONS.includes(key)) ?? []
  if (unknown !== undefined) {
    const meant = ALSO_KNOWN_AS.get(unknown) ?? closestTo(unknown, OPTIONS)
    throw new RouteError(
      `A route has no option ${unknown}.`,
      meant ? `Write ${meant}.` : `Use ${OPTIONS.join(', ')}.`,
    )
  }
  if (properties.has('json') && properties.has('form')) {
    throw new RouteError('No body can be both json and form.', 'Keep one of the two.')
  }
  const access = accessNode && constants.string(accessNode)
  if (accessNode && access === undefined) throw computed(reading, 'access', accessNode)
  if (access !== undefined && access !== 'public' && access !== 'private') {
    throw new RouteError(`The access '${access}' is unknown.`, `Write 'public' or 'private'.`)
  }
  const names = [...properties.keys()]
  return {
    access,
    names,
    hasUnreadOptions: !!unread,
    hasOthers: !!unread || names.some((name) => name !== 'access'),
  }
}
