// Projects whose packages note when they run, built by a given Vite.
import { readdirSync, readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { createProject, REPO, run, write } from './project.js'
import { start } from './worker.js'

export const note = (name) => `;(globalThis.ran ??= []).push('${name}');`

export const installed = (name, source, manifest = { type: 'module' }) => ({
  [`node_modules/${name}/package.json`]: JSON.stringify({ name, main: 'index.js', ...manifest }),
  [`node_modules/${name}/index.js`]: `${note(name)}\n${source}`,
})

/** An entry whose `/ran` gives what has run since it was last asked. Each answer is a route. */
export const entryWith = (top, answers = {}) => `import { Hono } from 'hono'
${top}
const app = new Hono().get('/ran', (c) => c.text((globalThis.ran ?? []).splice(0).join(' ')))
app.onError((error, c) => c.text(error.message, 500))
${Object.entries(answers)
  .map(([path, value]) => `app.get('/${path}', async (c) => c.text(String(${value})))`)
  .join('\n')}
export default app`

/** `tools` is a folder in which Vite and Cloudflare's plugin are installed. */
export function viteProject(files, { tools = REPO, options, worker, vite = '', packages } = {}) {
  const root = createProject(
    {
      'wrangler.json': JSON.stringify({
        name: 'worker',
        main: 'src/worker.ts',
        compatibility_date: '2026-11-01',
        compatibility_flags: ['new_module_registry'],
        ...worker,
      }),
      'vite.config.js': `import { cloudflare } from '@cloudflare/vite-plugin'
        import { trieway } from 'trieway/vite'
        export default { plugins: [trieway(${options ?? '{ defer: true }'}), cloudflare()], ${vite} }`,
      ...files,
    },
    packages,
  )
  write(root, { 'node_modules/@cloudflare/.keep': '' })
  for (const name of ['vite', '@cloudflare/vite-plugin'])
    symlinkSync(join(tools, 'node_modules', name), join(root, 'node_modules', name))
  return root
}

export function viteBuild(root) {
  const vite = join(root, 'node_modules/vite/bin/vite.js')
  return run(root, process.execPath, [vite, 'build'], { NODE_ENV: undefined })
}

export async function buildAndServe(root) {
  const { status, output } = viteBuild(root)
  if (status !== 0) throw new Error(output)
  const folder = join(root, 'dist/worker')
  const names = readdirSync(folder, { recursive: true })
  const textOf = (name) => readFileSync(join(folder, name), 'utf8')
  const settings = JSON.parse(textOf('wrangler.json'))
  const modules = new Set([settings.main, ...names.filter((name) => /\.(js|wasm)$/.test(name))])
  const worker = await start('', {
    modulesRoot: folder,
    modules: [...modules].map((name) => ({
      type: name.endsWith('.js') ? 'ESModule' : 'CompiledWasm',
      path: join(folder, name),
    })),
    compatibilityDate: settings.compatibility_date,
    compatibilityFlags: settings.compatibility_flags,
  })
  const get = async (path) => (await worker.fetch(`/${path}`)).text()
  return {
    output,
    get,
    files: new Map(names.filter((name) => /\.(js|map)$/.test(name)).map((n) => [n, textOf(n)])),
    atStart: await get('ran'),
    /** The answer, and what ran for it. */
    visit: async (path) => [await get(path), await get('ran')],
  }
}
