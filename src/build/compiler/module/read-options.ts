import type { Node } from 'oxc-parser'
import { RouteError } from '../../../routing/pattern/route-error.js'
import { ACCESS, ROUTE_OPTIONS } from '../../../runtime/declare/option-names.js'
import type { Access } from '../../../runtime/declare/types.js'
import { closestTo } from '../spelling.js'
import { changed, computed, type Reading } from './reading.js'
import { type Expected, expectedOf } from './written.js'

/** Without one of these, a route would answer what it should refuse. */
const GUARDS = ['use', 'query', 'json', 'form', 'header', 'cookie']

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

export interface ReadOptions extends Partial<Expected> {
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
  const { constants } = reading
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

  const written = constants.written(node)
  const unknown = [...written.keys.keys()].find((key) => !ROUTE_OPTIONS.includes(key))
  if (unknown !== undefined) {
    const meant = ALSO_KNOWN_AS.get(unknown) ?? closestTo(unknown, ROUTE_OPTIONS)
    throw new RouteError(
      `A route has no option ${unknown}.`,
      meant ? `Write ${meant}.` : `Use ${ROUTE_OPTIONS.join(', ')}.`,
    )
  }
  const limit = properties.get('maxBodyBytes')
  const isOtherLiteral = limit?.type === 'Literal' && typeof limit.value !== 'number'
  if (limit && (isOtherLiteral || constants.string(limit) !== undefined)) {
    throw new RouteError(
      `The maxBodyBytes ${constants.excerpt(limit)} is not a number.`,
      'Write a number of bytes, such as 5 * 1024 * 1024.',
    )
  }
  const access = accessNode && constants.string(accessNode)
  if (accessNode && access === undefined) throw computed(reading, 'access', accessNode)
  if (access !== undefined && !ACCESS.includes(access)) {
    throw new RouteError(
      `The access '${access}' is unknown.`,
      `Write 'public', 'optional' or 'private'.`,
    )
  }
  const names = [...properties.keys()]
  return {
    ...expectedOf(written, GUARDS),
    access: access as Access | undefined,
    names,
    hasUnreadOptions: !!unread,
    hasOthers: !!unread || names.some((name) => name !== 'access'),
  }
}
