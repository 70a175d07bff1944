import { defineConfig } from 'vitest/config'

const project = (name, include, env = {}) => ({ extends: true, test: { name, include, env } })

export default defineConfig({
  test: {
    // Vitest leaves one core idle by default, and most of these tests wait for other processes.
    maxWorkers: '100%',
    testTimeout: 60_000,
    hookTimeout: 120_000,
    env: {
      WRANGLER_SEND_METRICS: 'false',
      CLOUDFLARE_CF_FETCH_ENABLED: 'false',
      WRANGLER_HIDE_BANNER: 'true',
    },
    // The built package is tested as users get it, without Vite's transform.
    server: { deps: { external: [/\/dist\//, /trieway-test-/] } },
    projects: [
      project('main', ['test/{build,routing,runtime,manual,weblog}/**/*.test.ts']),
      project('hono4', ['test/runtime/workerd/*.test.ts'], { HONO_PACKAGE: 'hono4' }),
      project('hono48', ['test/runtime/workerd/*.test.ts'], { HONO_PACKAGE: 'hono48' }),
      project('package', ['test/package/*.test.ts']),
      project('browser', ['test/browser/*.test.ts']),
    ],
  },
})
