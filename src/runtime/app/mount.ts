import type { H, RouterRoute } from 'hono/types'
import { splitRoutingPath } from 'hono/utils/url'
import { baseSegmentsOf } from '../../routing/match/path.js'
import { slotMaker } from '../pipeline/links.js'
import type { Mount, Pipeline } from '../state/request.js'

/** For each handler that stands for a table in Hono, its mount, given the route that Hono made. */
export const mountFinders: WeakMap<object, (route: RouterRoute) => Mount> =
  /* @__PURE__ */ new WeakMap()

/** `prefix` is what a host matches, and `ownBase` comes from `app.basePath()`. Both may be empty. */
export function createMount(pipeline: Pipeline, handler: H, prefix = '', ownBase = ''): Mount {
  const base = ownBase + (pipeline.options.basePath ?? '')
  if (!/^(\/[^*{?#]*)?$/.test(base)) throw new TypeError('basePath must be a path such as "/blog".')
  const baseSegments = baseSegmentsOf(base)
  const basePath = [prefix, ...baseSegments].join('/')
  return {
    pipeline,
    basePath,
    hostSegments: splitRoutingPath(prefix),
    baseSegments,
    slot: slotMaker({ basePath }, 'ALL', '/*')(handler),
    chains: new Map(),
    folderLinks: [],
  }
}
