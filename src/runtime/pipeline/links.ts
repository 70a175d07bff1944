import type { Context } from 'hono'
import type { H } from 'hono/types'
import type { MaybePromise } from '../declare/types.js'
import type { Entry, Params, Slot } from '../hono/match-result.js'
import { andThen } from '../load/and-then.js'
import type { Link, Mount, Step } from '../state/request.js'
import { AGAIN } from './run.js'

/** Makes slots that Hono knows by one method and path. The path counts from the base. */
export function slotMaker(
  { basePath }: Pick<Mount, 'basePath'>,
  method: string,
  path: string,
): (handler: unknown) => Slot {
  const route = {
    basePath: basePath || '/',
    path: path === '/' ? basePath || '/' : basePath + path,
    method,
  }
  return (handler) => [handler as H, { ...route, handler: handler as H }]
}

/** A link whose one entry loads a module, and then gives way to what the module holds. */
export function lazyLink<Own extends object>(
  own: Own,
  toSlot: (handler: unknown) => Slot,
  load: (c: Context) => MaybePromise<Link['entries']>,
): Link & Own {
  const loadModule: Step = (c, { entries }, index) =>
    andThen(load(c), (loaded) => {
      link.entries = loaded
      entries.splice(index, 1, ...append([], link, (entries[index] as Entry)[1]))
      return AGAIN
    })
  const link: Link & Own = { entries: [[toSlot(loadModule), loadModule]], ...own }
  return link
}

export function append(entries: Entry<Step>[], link: Link, params: Params): Entry<Step>[] {
  for (const each of link.entries) entries.push([each[0], params, each[1]])
  return entries
}
