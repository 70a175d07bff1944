import type { Access } from '../../../runtime/declare/types.js'
import type { Place } from '../diagnostics.js'
import type { HandlerArgs } from '../module/handler-args.js'
import type { Expected } from '../module/written.js'

/** A route as it stands in a module or a `.routes` file, before it is checked. */
export interface Row extends Partial<Expected> {
  place: Place
  methods: string[]
  /** For `files()`, the folder. */
  pattern: string | RegExp
  isFiles?: boolean
  constraints?: Map<string, string>
  /** The full pattern, where a type argument states it. */
  statedPattern?: string
  handlerArgs?: HandlerArgs
  /** The module that defines a handler which is given as a value. */
  handlerFile?: string
  access?: Access
  /** The names of the declaration's options, as far as they could be read. */
  options?: string[]
  hasUnreadOptions?: boolean
  /** A target such as `Posts#show`. Absent for an inline handler. */
  target?: string
  /** The folder of the target, relative to the row's file. */
  base: string
  /**
   * Set where the handler or the options must be loaded from the row's own module. The rows of
   * one declaration share it.
   */
  declaration?: { exportName: string }
  /** The place of the row's declaration among those of its module. */
  index?: number
}
