import type { Plugin } from 'vite'
import { deferPlugin } from './build/vite/defer/plugin.js'
import { devEntryPlugin } from './build/vite/dev-entry-plugin.js'
import { checkOptions, type TriewayOptions } from './build/vite/options.js'
import { routesPlugin } from './build/vite/routes-plugin.js'
import { startupPlugin } from './build/vite/startup/plugin.js'

export type { TriewayOptions }

/**
 * Builds the routes before Vite or Vitest starts, and again on each change. After a build, it says
 * what the Worker loads at start-up.
 */
export function trieway(options: TriewayOptions = {}): Plugin[] {
  checkOptions(options)
  const { dir, defer = false, startupBudgetKiB } = options
  return [
    routesPlugin(dir),
    devEntryPlugin(),
    ...(defer ? [deferPlugin((defer !== true && defer.except) || [])] : []),
    startupPlugin({ budgetKiB: startupBudgetKiB, isDeferred: !!defer }),
  ]
}

export default trieway
