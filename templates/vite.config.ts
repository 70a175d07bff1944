import { cloudflare } from '@cloudflare/vite-plugin'
import { trieway } from 'trieway/vite'
import { defineConfig } from 'vite'

// The Worker's settings are in wrangler.toml. The build writes its upload to dist/worker.
export default defineConfig({
  plugins: [trieway({ defer: true }), cloudflare({ viteEnvironment: { name: 'worker' } })],
  build: { minify: true },
  // Picks each package's files as Wrangler does. The AWS SDK and node-fetch break without it.
  environments: { worker: { resolve: { mainFields: ['browser', 'module', 'main'] } } },
  oxc: { jsx: { importSource: 'hono/jsx' } },
  resolve: { tsconfigPaths: true },
  server: { host: '127.0.0.1', port: 8787, cors: false },
})
