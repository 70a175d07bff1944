import type { H } from 'hono/types'
import { patternOf, simpleHonoPath } from '../../routing/match/describe.js'
import type { Match } from '../../routing/match/matcher.js'
import { andThen } from '../and-then.js'
import type { RouteOptions } from '../declare/types.js'
import { LoadError } from '../errors.js'
import type { Slot } from '../hono/entry.js'
import { partsOf } from '../hono/handler.js'
import { REBUILD } from '../load/modules.js'
import type { Action, Endpoint } from '../load/table.js'
import type { Chain, Mount, Pipeline, Step } from '../state/request.js'
import { ACCESS_STEPS } from './access.js'
import { loadOnFirstUse, slotMaker, type ToSlot } from './links.js'
import { callOnMatch } from './plugins.js'

/** A route's chain. It is made on first use, from the steps that the route has. */
export function chainOf(mount: Mount, path: string, match: Match<Endpoint>): Chain {
  const endpoint = match.target
  const known = mount.chains.get(match.entry)
  // A Router that has grown has a new trie, in which the same place may hold another route.
  if (known?.endpoint === endpoint) return known

  const { pipeline, basePath } = mount
  const method = match.matcher.methodOf(match) || 'ALL'
  const pattern = patternOf(match, path)
  const toSlot = slotMaker(basePath, method, endpoint.path ?? simpleHonoPath(pattern))
  const steps = [ACCESS_STEPS[pipeline.accessOf(endpoint)], pipeline.onMatch && callOnMatch]
  const before = steps.filter(Boolean).map((step) => toSlot(step, step))
  const chain: Chain = { endpoint, before, slots: [] }
  loadOnFirstUse(chain, toSlot, (c) =>
    andThen(endpoint.load(c, `${method} ${pattern}`), (action) =>
      slotsOf(pipeline, endpoint, action, toSlot),
    ),
  )
  mount.chains.set(match.entry, chain)
  return chain
}

/** The route's own middleware, its schemas, and its handler. */
function slotsOf(
  pipeline: Pipeline,
  endpoint: Endpoint,
  action: Action,
  toSlot: ToSlot,
): Slot<Step>[] {
  const check = pipeline.options.checkResponses && pipeline.responses
  const parts = partsOf(action.handler as unknown as H)
  const handler = parts.pop() as unknown as Action['handler']
  const callHandler: Step = (c, { match }) => handler(c, (match as Match<Endpoint>).args)
  return [
    ...(action.options ? optionSlots(pipeline, action.options, toSlot) : []),
    ...parts.map((each) => toSlot(each)),
    toSlot(handler, check ? check(callHandler, endpoint, action) : callHandler),
  ]
}

function optionSlots(pipeline: Pipeline, options: RouteOptions, toSlot: ToSlot): Slot<Step>[] {
  const { query, json, form, header, cookie, responses } = options
  const { schemas, text } = pipeline
  const lacksSchemas = (json && !schemas) || ((query ?? form ?? header ?? cookie) && !text)
  if (lacksSchemas || (responses && pipeline.options.checkResponses && !pipeline.responses))
    throw new LoadError(`A schema is not in the compiled table. ${REBUILD}`)
  return [
    ...[options.use || []]
      .flat()
      .flatMap(partsOf)
      .map((each) => toSlot(each)),
    ...(schemas?.(options, text) ?? []).map((step) => toSlot(step, step)),
  ]
}
