import { defineConfig } from 'vitest/config'

// The tests start the built Worker themselves, so they need none of vite.config.ts.
export default defineConfig({ test: { hookTimeout: 60_000 } })
