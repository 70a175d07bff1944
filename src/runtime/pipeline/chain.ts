import type { H } from 'hono/types'
import { patternOf, simpleHonoPath } from '../../routing/match/describe.js'
import type { Match } from '../../routing/match/matcher.js'
import { LoadError } from '../errors.js'
import { type Entry, partsOf, type Slot } from '../hono/match-result.js'
import { andThen } from '../load/and-then.js'
import { REBUILD } from '../load/modules.js'
import type { Action, Endpoint } from '../load/table.js'
import type { Chain, CheckResponses, Link, Pipeline, RequestState, Step } from '../state/request.js'
import { ACCESS_STEPS } from './access.js'
import { lazyLink, slotMaker } from './links.js'
import { callOnMatch } from './plugins.js'

/** A route's chain. It is made on first use, from the steps that the route has. */
export function chainOf(
  { mount, path }: Pick<RequestState, 'mount' | 'path'>,
  match: Match<Endpoint>,
): Chain {
  const endpoint = match.target
  const known = mount.chains.get(match.entry)
  // A Router that has grown has a new trie, in which the same place may hold another route.
  if (known?.endpoint === endpoint) return known

  const { accessOf, onMatch } = mount.pipeline
  const method = match.matcher.methodOf(match) || 'ALL'
  const pattern = patternOf(match, path)
  const toSlot = slotMaker(mount, method, endpoint.path ?? simpleHonoPath(pattern))
  const steps = [ACCESS_STEPS[accessOf(endpoint)], onMatch && callOnMatch].filter((step) => !!step)
  const before: Link | undefined = steps.length
    ? { entries: steps.map((step) => [toSlot(step), step]) }
    : undefined
  const chain = lazyLink({ endpoint, before }, toSlot, (c) =>
    andThen(endpoint.load(c, `${method} ${pattern}`), (action) =>
      entriesOf(mount.pipeline, endpoint, action, toSlot),
    ),
  )
  mount.chains.set(match.entry, chain)
  return chain
}

function entriesOf(
  { schemaSteps, table, options: app }: Pipeline,
  endpoint: Endpoint,
  action: Action,
  toSlot: (handler: unknown) => Slot,
): Link['entries'] {
  const { handler, options = {} } = action
  const { query, json, form, header, cookie, responses } = options
  const { text, responses: canCheck } = table.features
  const check = app.checkResponses && (canCheck as CheckResponses | undefined)
  if (
    (json && !schemaSteps) ||
    ((query ?? form ?? header ?? cookie) && !text) ||
    (responses && app.checkResponses && !check)
  ) {
    throw new LoadError(`A schema is not in the compiled table. ${REBUILD}`)
  }
  const toEntry = (middleware: H): [Slot] => [toSlot(middleware)]
  const parts = partsOf(handler as unknown as H)
  const last = parts.pop()
  return [
    ...[options.use || []].flat().flatMap(partsOf).map(toEntry),
    ...(schemaSteps?.(options, text) ?? []).map((step): [Slot, Step] => [toSlot(step), step]),
    ...parts.map(toEntry),
    [toSlot(last), check ? check(callHandler, endpoint, action) : callHandler],
  ]
}

const callHandler: Step = (c, { entries, match }, index) =>
  ((entries[index] as Entry)[0][0] as unknown as Action['handler'])(
    c,
    (match as Match<Endpoint>).args,
  )
