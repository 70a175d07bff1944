import type { H, RouterRoute } from 'hono/types'
import { baseSegmentsOf } from '../../routing/match/path.js'
import type { HandRoutes } from '../by-hand/routes.js'
import { splitRoutingPath } from '../hono/pattern.js'
import { slotMaker } from '../pipeline/links.js'
import type { Mount, Pipeline } from '../state/request.js'

/** Gives the mount that a handler stands for, from the route that a host has made for it. */
export type MountFinder = (route: RouterRoute) => Mount

/** By the handler that stands for a table in a host. */
export const mountFinders: WeakMap<H, MountFinder> = /* @__PURE__ */ new WeakMap()

/** `byHand` is what `createApp` has: it knows a host's prefix, and the base from `app.basePath()`. */
export function createMount(pipeline: Pipeline, handler: H, byHand?: HandRoutes): Mount {
  const prefix = byHand?.prefix ?? ''
  const base = (byHand?.bases.at(-1) ?? '') + (pipeline.options.basePath ?? '')
  if (base && !/^\/[^*{?#]*$/.test(base))
    throw new TypeError('basePath must be a path such as "/blog".')
  const baseSegments = baseSegmentsOf(base)
  const basePath = [prefix, ...baseSegments].join('/')
  return {
    pipeline,
    basePath,
    hostSegments: prefix ? splitRoutingPath(prefix) : [],
    baseSegments,
    slot: slotMaker(basePath, 'ALL', '/*')(handler),
    chains: new Map(),
    byHand,
  }
}
