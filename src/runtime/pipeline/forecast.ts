import type { H, RouterRoute } from 'hono/types'
import { pathBelow } from '../../routing/match/path.js'
import type { Slot } from '../hono/entry.js'
import type { Mount } from '../state/request.js'
import { chainOf } from './chain.js'

/**
 * Stands in Hono's list for a route that has not been looked up. A tracer names its span from that
 * list before anything runs, so this looks the route up if it is asked. It decides nothing.
 */
export class Forecast implements RouterRoute {
  declare readonly handler: H
  declare readonly basePath: string
  readonly #find: () => RouterRoute

  constructor(handler: H, mount: Mount, method: string, appPath: string) {
    this.handler = handler
    this.basePath = mount.basePath || '/'
    this.#find = () => likelyRoute(mount, method, appPath)
  }

  get method(): string {
    return this.#find().method
  }

  get path(): string {
    return this.#find().path
  }
}

function likelyRoute(mount: Mount, method: string, appPath: string): RouterRoute {
  let slot: Slot | undefined
  try {
    // As in Hono's own helpers, a handler that takes no `next` is taken to answer.
    slot = mount.byHand?.match(method, appPath).find(({ own }) => own.handler.length < 2)?.own
    const path = pathBelow(mount.baseSegments, appPath)
    const match = path && mount.pipeline.table.matcher().find(method, path)
    if (match) slot ??= chainOf(mount, path, match).slots[0]
  } catch {
    // The request meets the same error, and answers it.
  }
  return (slot ?? mount.slot).route
}
