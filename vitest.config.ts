import { join } from 'node:path'
import { defineConfig } from 'vitest/config'

const project = (name, include, more) => ({ extends: true, test: { name, include, ...more } })
const onHono = (name) =>
  project(name, ['test/runtime/workerd/*.test.ts'], { env: { HONO_PACKAGE: name } })

export default defineConfig({
  test: {
    // Vitest leaves one core idle by default, and most of these tests wait for other processes.
    maxWorkers: '100%',
    // Test files share their processes, so that each does not load Miniflare and the compiler again.
    isolate: false,
    setupFiles: ['test/support/setup.ts'],
    testTimeout: 60_000,
    hookTimeout: 120_000,
    env: {
      // The tests start Wrangler and Vite many times, and a third of each start is compiling them.
      NODE_COMPILE_CACHE: join(import.meta.dirname, 'node_modules/.cache/node'),
      WRANGLER_SEND_METRICS: 'false',
      CLOUDFLARE_CF_FETCH_ENABLED: 'false',
      WRANGLER_HIDE_BANNER: 'true',
    },
    // The built package is tested as users get it, without Vite's transform.
    server: { deps: { external: [/\/dist\//, /trieway-test-/] } },
    projects: [
      project('main', ['test/{build,routing,runtime,manual,weblog}/**/*.test.ts']),
      onHono('hono4'),
      onHono('hono48'),
      // These change their environment to a new user's.
      project('package', ['test/package/*.test.ts'], { isolate: true }),
      project('browser', ['test/browser/*.test.ts']),
    ],
  },
})
