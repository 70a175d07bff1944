import { basename, posix } from 'node:path'
import { SPLITTING_GUIDE } from '../../compiler/check/cold-start.js'
import { missingPackages, missingTools, SCRIPTS } from './packages.js'
import { dependsOn, type Project, textOf } from './project.js'

const TEMPLATES = 'node_modules/trieway/templates'

/** An older Wrangler cannot run what a newer plugin builds, so the two are upgraded together. */
const CLOUDFLARE_TOOLS = '@cloudflare/vite-plugin@latest wrangler@latest'

export function installStep({ manifest, manager }: Project): string[] {
  return dependsOn(manifest, 'trieway')
    ? []
    : [`Install Trieway from its tarball or git URL: ${manager.add} <path or URL>`]
}

/** What to do where a Worker's files do not belong, or nothing if they do belong. */
export function adviceFor(project: Project): { reason: string; steps: string[] } | undefined {
  const { kind, manager } = project
  const elsewhere = (folder: string): string[] => [
    `For a new Worker, give it a folder of its own: ${manager.exec} trieway init ${folder}`,
  ]
  if (kind === 'workspace') {
    return {
      reason: 'This is the root of a workspace',
      steps: [
        ...elsewhere('apps/worker'),
        'Make sure that the workspace lists that folder among its packages.',
        `For a Worker that is already there, go to its folder and run: ${manager.add} <path or URL of Trieway> && ${manager.exec} trieway init`,
      ],
    }
  }
  if (kind === 'library') {
    return {
      reason: 'package.json describes a library',
      steps: [
        ...elsewhere('example'),
        `To ship routes in the library itself, read node_modules/trieway/docs/reference/router.md.`,
      ],
    }
  }
  if (kind !== 'frontend') return undefined
  return {
    reason: 'This is a Vite project without a Worker',
    steps: [
      ...installStep(project),
      `Add the tools: ${manager.add} hono && ${manager.add} -D ${CLOUDFLARE_TOOLS}`,
      `Copy wrangler.toml, src/worker.ts and routes/ from ${TEMPLATES}.`,
      vitePluginStep(project, true),
      `Have the Worker's bindings typed: ${manager.exec} wrangler types`,
    ],
  }
}

export function manifestSteps({ manifest, manager, kind }: Project): string[] {
  const scripts = Object.entries(SCRIPTS).filter(
    ([name, script]) => manifest.scripts?.[name] !== script,
  )
  const dependencies = missingPackages(['hono'], manifest)
  const additions =
    kind === 'app'
      ? { dependencies }
      : {
          type: manifest.type === 'module' ? '' : 'module',
          scripts: Object.fromEntries(scripts),
          dependencies,
          devDependencies: missingTools(manifest),
        }
  const missing = Object.entries(additions).filter(([, value]) => Object.keys(value).length)
  if (!missing.length) return []
  const text = JSON.stringify(Object.fromEntries(missing), null, 2)
  return [`Add to package.json, then run ${manager.name} install:\n${text}`]
}

/** The steps that join Trieway to an app that is already there. */
export function appSteps(project: Project): string[] {
  const { root, wrangler } = project
  const usual = ['src/worker.ts', 'src/index.ts', 'src/index.tsx', 'src/app.ts', 'src/index.js']
  const named = typeof wrangler?.main === 'string' ? wrangler.main : undefined
  const main = posix.normalize(named ?? usual.find((file) => textOf(root, file)) ?? 'src/worker.ts')
  const source = textOf(root, main)
  if (source.includes('_compiled')) return buildSteps(project, main)

  const isHono = dependsOn(project.manifest, 'hono')
  const deferring = isHono ? deferSteps(project) : []
  const lazyStep = [
    'Load each sub-app only when a request needs it, with its own file untouched:',
    `import { lazy } from 'trieway'`,
    `app.route('/admin', lazy(() => import('./admin')))`,
    `See node_modules/trieway/docs/guide/7-moving-from-hono.md. The other steps are for moving routes into routes/.`,
  ].join('\n')
  return [
    ...deferring,
    ...(isHono && !/\blazy\(/.test(source) ? [lazyStep] : []),
    ...(deferring.length && project.vite?.hasCloudflare ? [] : buildSteps(project, main)),
    [
      `Serve the routes from your Hono app (${main}), AFTER its middleware and guards, and before its routes:`,
      `import { dispatcher } from 'trieway'`,
      `import routes from '${'../'.repeat(main.split('/').length - 1) || './'}routes/_compiled.js'`,
      'app.use(dispatcher(routes))',
    ].join('\n'),
    'If tsconfig.json has an "include" list, add "routes" to it.',
    `Read node_modules/trieway/docs/reference/embedding.md, and delete the public sample routes/hello.ts.`,
  ]
}

/** How a Worker turns on `defer`, unless it has done so. */
function deferSteps(project: Project): string[] {
  const { root, wrangler, vite, manager, manifest } = project
  if (!wrangler || (vite && /\bdefer\b/.test(textOf(root, basename(vite.file))))) return []
  // Both plugins are ES modules, which Vite cannot import from a CommonJS configuration.
  const copy = manifest.type === 'module' ? 'vite.config.ts' : 'vite.config.mts'
  const template = `${TEMPLATES}/vite.config.ts`
  const config = vite
    ? [
        ...(vite.hasTrieway && vite.hasCloudflare ? [] : [vitePluginStep(project, true)]),
        'Give the plugin this option: trieway({ defer: true })',
        `Take the settings minify, mainFields and cors from ${template}.`,
      ]
    : [`Copy ${template}, which has trieway({ defer: true }), to ${copy}.`]
  const node = missingTools(manifest).node ? ' node@24' : ''
  const lines = [
    'Load each package only when a request first uses it, with no change to your source:',
    `${manager.add} -D ${vite ? '' : 'vite@latest '}${CLOUDFLARE_TOOLS}${node}`,
    ...config,
    ...(vite?.hasCloudflare
      ? []
      : ['Start the Worker with "vite dev", and deploy it with "vite build && wrangler deploy".']),
    `Run "${manager.exec} vite build". It names any flag to add to those in ${basename(wrangler.file)}.`,
  ]
  return [lines.join('\n')]
}

function buildSteps(project: Project, main: string): string[] {
  const { root, wrangler, vite, manager, manifest } = project
  if (wrangler?.build?.command?.includes('trieway') && !vite?.hasCloudflare) return []
  // Without Cloudflare's plugin, Vite builds only the pages of a Worker that Wrangler bundles.
  if (vite && (vite.hasCloudflare || !wrangler))
    return vite.hasTrieway ? [] : [vitePluginStep(project, false)]
  const build = `${manager.exec} trieway build`
  if (!wrangler && !textOf(root, 'src/worker.ts')) {
    const isBuilt = Object.values(manifest.scripts ?? {})
      .join()
      .includes('trieway build')
    return isBuilt
      ? []
      : [`Run "${build}" before the app starts or is bundled, with --watch while you develop.`]
  }

  const file = wrangler ? basename(wrangler.file) : 'wrangler.toml'
  const command = JSON.stringify([build, wrangler?.build?.command].filter(Boolean).join(' && '))
  // With a build step, Wrangler watches nothing else, so the Worker's own code is listed too.
  const watched = `["routes", ${JSON.stringify(main.split('/')[0])}]`
  const snippet = file.endsWith('.toml')
    ? `[build]\ncommand = ${command}\nwatch_dir = ${watched}`
    : `"build": { "command": ${command}, "watch_dir": ${watched} }`
  return [
    `If Wrangler bundles the Worker without Vite, add the build step to ${file}:\n${snippet}\nFor the fastest cold start, build with Vite instead: ${SPLITTING_GUIDE}`,
  ]
}

function vitePluginStep({ vite }: Project, isForWorker: boolean): string {
  const needsCloudflare = isForWorker && !vite?.hasCloudflare
  return [
    `Add to ${vite ? basename(vite.file) : 'vite.config.ts'}, ahead of the other plugins:`,
    ...(needsCloudflare ? [`import { cloudflare } from '@cloudflare/vite-plugin'`] : []),
    `import { trieway } from 'trieway/vite'`,
    `plugins: [trieway(), ${needsCloudflare ? 'cloudflare(), ' : ''}...]`,
  ].join('\n')
}

export function ignoreSteps({ root, kind }: Project): string[] {
  const ignored = textOf(root, '.gitignore')
  return [
    ...(ignored.includes('_compiled')
      ? []
      : ['Add _compiled.* to .gitignore, unless you mean to commit the built table.']),
    ...(kind === 'app' || ignored.includes('.dev.vars')
      ? []
      : ['Add .dev.vars, .wrangler and dist to .gitignore, since they hold local secrets.']),
  ]
}
