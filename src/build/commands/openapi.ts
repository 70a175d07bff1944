import { existsSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { methodKeysOf } from '../../routing/table/route.js'
import type {
  OpenApiDocument,
  OpenApiOptions,
  OpenApiWarning,
} from '../../runtime/openapi/types.js'
import { type Compilation, compile, emit } from '../compiler/build.js'
import { warnOfDoubts } from '../compiler/check/app-doubts.js'
import { type Diagnostic, printable, Report, shownPath, startOf } from '../compiler/diagnostics.js'
import { deploymentRootOf } from '../compiler/read/deployment.js'
import { readDevVars } from '../compiler/read/dev-vars.js'
import { MODULE_EXTENSIONS } from '../compiler/read/scan.js'
import { RunError } from '../compiler/run/run-error.js'
import { importOf, runInWorker } from '../compiler/run/run-in-worker.js'
import { loadViteProject } from '../compiler/run/vite-project.js'
import { builtDeploymentOf } from '../vite/built-worker.js'
import { printDiagnostics, UsageError } from './output.js'

interface Described {
  document: OpenApiDocument
  warnings: OpenApiWarning[]
  /** The names of the options that the user has given. */
  given: string[]
}

/** The flags are read again here, because cac would turn the version `1.0` into the number 1. */
function readFlags(args: string[]): { config?: string; stated: OpenApiOptions } {
  const { values } = parseArgs({
    args,
    allowPositionals: true,
    options: {
      config: { type: 'string' },
      title: { type: 'string' },
      'api-version': { type: 'string' },
      server: { type: 'string', multiple: true },
    },
  })
  const { config, title, 'api-version': version, server: servers } = values
  return { config, stated: { title, version, servers } }
}

export async function runOpenApi(dir: string, args: string[]): Promise<number> {
  const { config, stated } = readFlags(args)
  if (config !== undefined && !existsSync(config))
    throw new UsageError(`There is no file ${config}.`)
  try {
    const document = await describe(dir, config, stated)
    console.log(JSON.stringify(document, null, 2))
    return 0
  } catch (error) {
    if (!(error instanceof RunError)) throw error
    console.error(`trieway: ${error.message.split('\n').map(printable).join('\n')}`)
    return 1
  }
}

async function describe(
  dir: string,
  config: string | undefined,
  stated: OpenApiOptions,
): Promise<OpenApiDocument> {
  const root = deploymentRootOf(resolve(dir))
  const vite = await loadViteProject(root)
  const compilation = compile(dir, vite?.resolved && builtDeploymentOf(vite.resolved))
  await emit(compilation, {})
  const { folder, worker } = compilation
  const report = new Report()
  const secrets = readDevVars(worker ? dirname(worker.file) : root, worker?.environment, report)
  printDiagnostics([...compilation.warnings, ...report.finish()])

  const configFile = config
    ? resolve(config)
    : MODULE_EXTENSIONS.map((extension) => join(folder.root, `_openapi${extension}`)).find(
        existsSync,
      )
  const { document, warnings, given } = await runInWorker<Described>(
    { root, worker, variables: { ...worker?.vars, ...secrets }, vite },
    entryOf(compilation, configFile, stated),
  )
  printDiagnostics(unsettledDoubts(compilation, given, configFile))
  printDiagnostics(placeWarnings(compilation, warnings))
  return document
}

/** Each module is loaded by itself first, so that a failure names the right one. */
function entryOf(
  { folder, app }: Compilation,
  configFile: string | undefined,
  stated: OpenApiOptions,
): string {
  const files = [
    ...(folder.types ? [folder.types.file] : []),
    ...folder.plugins.map(({ file }) => file),
    ...folder.list.routes.flatMap(({ data }) =>
      data.declaration ? [data.target.file, data.place.file] : data.target.file,
    ),
  ]
  const noOptions = `${shownPath(configFile ?? '')} must have the options as its default export.`
  return `import { openapi } from 'trieway/openapi'
    export default async () => {
      ${[...new Set(files)].map((file) => `await ${importOf(file)}`).join('\n')}
      const routes = (await ${importOf(join(folder.root, '_compiled.js'))}).default
      const configured = ${configFile ? `(await ${importOf(configFile)}).default` : '{}'}
      if (!configured || typeof configured !== 'object') throw new Error(${JSON.stringify(noOptions)})
      const warnings = []
      const options = { ...configured, ...${JSON.stringify(stated)} }
      const given = Object.keys(options).filter((name) => options[name] !== undefined)
      const document = await openapi(routes, {
        ...${JSON.stringify({ access: app.access, basePath: app.basePath })},
        ...Object.fromEntries(given.map((name) => [name, options[name]])),
        onWarning: (warning) => warnings.push(warning),
      })
      return { document, warnings, given }
    }`
}

/** What the build could not read in the app is in doubt, unless the document's options state it. */
function unsettledDoubts(
  compilation: Compilation,
  given: string[],
  configFile = join(compilation.folder.root, '_openapi.ts'),
): Diagnostic[] {
  const report = new Report()
  const settled = given.map((name) => (name === 'servers' ? 'basePath' : name))
  const examples = { access: `access: 'private'`, basePath: `basePath: '/api'` }
  warnOfDoubts(
    compilation,
    (['access', 'basePath'] as const).filter((name) => !settled.includes(name)),
    (names) =>
      `State what the app has in ${shownPath(configFile)}, as in: export default { ${names.map((name) => examples[name]).join(', ')} }`,
    report,
  )
  return report.finish()
}

function placeWarnings({ folder }: Compilation, warnings: OpenApiWarning[]): Diagnostic[] {
  const report = new Report()
  const routes = folder.list.rankedRoutes()
  for (const { route, message, hint } of warnings) {
    // Rows that differ only in an `isa` line are alike here, and it is the later that is left out.
    const found = routes.findLast(
      (each) =>
        each.pattern === route.pattern &&
        methodKeysOf(each).includes(route.method) &&
        each.data.target.controller === route.controller &&
        each.data.target.handler === route.handler,
    )
    report.warn(found?.data.place ?? startOf(folder.root), message, hint)
  }
  return report.finish()
}
