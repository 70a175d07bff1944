import type { Context } from 'hono'
import type { H } from 'hono/types'
import type { Values } from '../../routing/match/capture.js'
import { andThen } from '../and-then.js'
import type { MaybePromise } from '../declare/types.js'
import { Entry, type Params, type Slot } from '../hono/entry.js'
import type { Link, RequestState, Step } from '../state/request.js'
import { AGAIN } from './run.js'

export type ToSlot = (handler: unknown, step?: Step) => Slot<Step>

/** Makes slots that Hono knows by one method and path. The path counts from the base. */
export function slotMaker(basePath: string, method: string, path: string): ToSlot {
  const whole = path === '/' ? basePath || '/' : basePath + path
  return (handler, step) => ({
    handler: handler as H,
    route: { basePath: basePath || '/', path: whole, method, handler: handler as H },
    step,
  })
}

/** Gives a link one step that loads a module, and then gives way to what the module holds. */
export function loadOnFirstUse(
  link: Link,
  toSlot: ToSlot,
  load: (c: Context) => MaybePromise<Slot<Step>[]>,
): void {
  const loadModule: Step = (c, { list: { entries } }, index) =>
    andThen(load(c), (slots) => {
      link.slots = slots
      entries.splice(index, 1, ...append([], slots, (entries[index] as Entry).params))
      return AGAIN
    })
  link.slots = [toSlot(loadModule, loadModule)]
}

export function append(entries: Entry<Step>[], slots: Slot<Step>[], params: Params): Entry<Step>[] {
  for (const slot of slots) entries.push(new Entry(slot, params))
  return entries
}

/** Decoded values as Hono expects params, on top of the base path's. */
export function toParams({ path, baseParams }: RequestState, values: Values): Params {
  if (!baseParams && !path.includes('%')) return values as Params
  const params = { ...baseParams }
  for (const name in values) params[name] = (values as Params)[name]?.replaceAll('%', '%25')
  return params
}
