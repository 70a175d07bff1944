import type { Plugin } from 'vite'
import { routesPlugin } from './vite/routes-plugin.js'

export interface TriewayOptions {
  /**
   * The routes folder, from Vite's root, or `false` for an app that has none.
   * Default: `routes`, if that folder exists.
   */
  dir?: string | false
}

/** Builds the routes before Vite or Vitest starts, and again on each change. */
export function trieway({ dir }: TriewayOptions = {}): Plugin[] {
  return [routesPlugin(dir)]
}

export default trieway
