import { cloudflare } from '@cloudflare/vite-plugin'
import { trieway } from 'trieway/vite'
import { defineConfig } from 'vite'

export default defineConfig(({ command }) => ({
  plugins: [
    trieway({ defer: true }),
    cloudflare({
      viteEnvironment: { name: 'worker' },
      // Only the dev server gets this password. A deployed weblog needs a secret.
      config: command === 'serve' ? { vars: { ADMIN_PASSWORD: 'weblog' } } : undefined,
    }),
  ],
  // In this repository dist/ holds the package.
  build: { outDir: 'upload', minify: true },
  server: { host: '127.0.0.1', port: 8787, cors: false },
}))
