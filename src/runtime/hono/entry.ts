import type { H, RouterRoute } from 'hono/types'

/** Still encoded, since Hono decodes them as they are read. */
export type Params = Record<string, string | undefined>

export const NO_PARAMS: Params = {}

/** A handler, and the route by which Hono's helpers know it. */
export interface Slot<Step = unknown> {
  readonly handler: H
  readonly route: RouterRoute
  /** Trieway's own code, which runs in place of the handler. */
  readonly step?: Step | undefined
}

/** A slot as one request runs it. Hono reads it as the tuple `[[handler, route], params]`. */
export class Entry<Step = unknown> implements Slot<Step> {
  declare readonly handler: H
  declare readonly route: RouterRoute
  declare readonly step: Step | undefined
  declare params: Params

  constructor(slot: Slot<Step>, params: Params, step: Step | undefined = slot.step) {
    this.handler = slot.handler
    this.route = slot.route
    this.step = step
    this.params = params
  }

  get 0(): [H, RouterRoute] {
    return [this.handler, this.route]
  }

  get 1(): Params {
    return this.params
  }

  [Symbol.iterator](): Iterator<unknown> {
    return [this[0], this[1]].values()
  }
}
