import type { Plugin } from 'vite'
import { routesPlugin } from './vite/routes-plugin.js'
import { startupPlugin } from './vite/startup/plugin.js'

export interface TriewayOptions {
  /**
   * The routes folder, from Vite's root, or `false` for an app that has none.
   * Default: `routes`, if that folder exists.
   */
  dir?: string | false
  /** Stops `vite build` if a Worker compiles more than this many KiB at start-up. */
  startupBudgetKiB?: number
}

/** Builds the routes before Vite or Vitest starts, and again on each change. */
export function trieway({ dir, startupBudgetKiB }: TriewayOptions = {}): Plugin[] {
  return [routesPlugin(dir), startupPlugin({ budgetKiB: startupBudgetKiB })]
}

export default trieway
