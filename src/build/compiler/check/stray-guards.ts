import { existsSync } from 'node:fs'
import { basename, dirname, extname, join, relative, sep } from 'node:path'
import { HOOKS } from '../../../runtime/declare/option-names.js'
import { shownPath, startOf } from '../diagnostics.js'
import { entriesOf, filesBelow, projectFolderOf, skim } from '../read/project-files.js'
import { isFolder, isHidden, MODULE_EXTENSIONS, moduleStem } from '../read/scan.js'
import { type Job, jobNamedBy, mayNameGuard } from './guard-names.js'
import type { Project } from './project.js'

/** Where other frameworks look for middleware, from the top of a project. */
const ELSEWHERE = ['.', 'src', 'app', 'server', 'src/server', 'functions']
/** In a project that has one of these, the files out there are that framework's. */
const FRAMEWORKS = /"(next|nuxt|astro|honox|nitro|nitropack|@sveltejs\/kit)"\s*:/
const NO_CODE =
  /\.(d\.[cm]?ts|(test|spec)(-d)?\.\w+|mdx?|json|map|css|html|svg|png|sql|snap|ya?ml|toml|routes)$/i
/** Names in a folder of helpers that hold no guard. */
const SUPPORT = /^(\._|__\w+__$|(types?|constants)\.)/

interface Suspect {
  file: string
  job: Job
  /** The folder whose routes it is meant for. */
  folder: string
}

/** Warns of files that are named like middleware or plugins, and that nothing runs. */
export function checkStrayGuards(project: Project, files: string[], entries: string[]): void {
  const { folder, modules, report } = project
  const { root, dependencies, scanned } = folder
  const explained = report.files()
  const running = new Set(
    [...folder.middleware, ...folder.plugins].map(({ file }) => moduleStem(file)),
  )
  const isPage = (path: string): boolean =>
    dependencies.has(path) || (path.length > root.length && isPage(dirname(path)))
  const isIdle = (file: string): boolean =>
    !running.has(moduleStem(file) ?? file) &&
    !explained.has(file) &&
    !scanned.get(file)?.declaring.size &&
    !isPage(file)

  const suspects = [
    ...files.filter(isIdle).flatMap((file) => suspect(project, file, root) ?? []),
    ...filesElsewhere(root)
      .filter(([file]) => isIdle(file) && !entries.includes(file))
      .flatMap(([file, top]) => {
        const found = suspect(project, file, top)
        return found ? { ...found, folder: join(root, relative(top, found.folder)) } : []
      }),
  ]
  for (const each of suspects) {
    if (modules.importersOf(each.file, join(root, '_')).length) continue
    report.warn(
      startOf(each.file),
      `Nothing runs ${shownPath(each.file)}, so it guards no route: ${reasonFor(each, root)}.`,
      adviceFor(each, project),
    )
  }
}

/** Files outside the routes folder that may be guards, each with the folder that stands for it. */
function filesElsewhere(root: string): [file: string, top: string][] {
  const project = projectFolderOf(root)
  if (project === root || FRAMEWORKS.test(skim(join(project, 'package.json')))) return []
  const holdsRoutes = (folder: string): boolean =>
    folder === root || existsSync(join(folder, '_compiled.js'))
  const tops = new Set([dirname(root), ...ELSEWHERE.map((name) => join(project, name))])
  return [...tops]
    .filter((top) => !holdsRoutes(top))
    .flatMap((top) =>
      entriesOf(top).flatMap((entry): [string, string][] => {
        const path = join(top, entry.name)
        if (!isFolder(path)) return [[path, top]]
        const isEntered =
          (jobNamedBy(entry.name) || top === join(project, 'functions')) && !holdsRoutes(path)
        return isEntered ? filesBelow(path).map((file) => [file, top]) : []
      }),
    )
}

function suspect({ modules }: Project, file: string, top: string): Suspect | undefined {
  const names = relative(top, file).split(sep)
  const name = basename(file)
  const stem = moduleStem(name) ?? name
  if (NO_CODE.test(name) || names.slice(1).some((each) => SUPPORT.test(each))) return undefined
  const isCode = /\.([cm]?[jt]s|[jt]sx)$/i.test(name)
  const parsed = (): ReturnType<typeof modules.peek> =>
    moduleStem(name) ? modules.peek(file) : undefined

  const depth = names.findIndex((each, i) => jobNamedBy(i < names.length - 1 ? each : stem))
  const isInside = depth >= 0 && depth < names.length - 1
  if (depth < 0) {
    const exports = mayNameGuard(stem) ? ['handle', 'proxy', 'load', 'onRequest'] : []
    if (exports.length && /^[_+]/.test(stem)) exports.push('default')
    const isGuard = exports.some((each) => parsed()?.exports.has(each))
    return isGuard ? { file, job: 'middleware', folder: dirname(file) } : undefined
  }
  if (!isCode && (isInside || name[0] !== '_')) return undefined
  // A module of types alone is no guard, and a name that starts with _ switches a plugin off.
  const isOff =
    names[0] === '_plugins' && names.slice(1).some(isHidden) && jobNamedBy(stem) !== 'middleware'
  const module = parsed()
  if (
    isOff ||
    (module &&
      !module.exports.size &&
      !module.stars.length &&
      /\b(type|interface)\b/.test(module.text))
  ) {
    return undefined
  }
  const job =
    jobNamedBy(stem) === 'middleware'
      ? 'middleware'
      : (jobNamedBy(isInside ? (names[depth] as string) : stem) as Job)
  // Bundlers, editors and shops have plugins too.
  const isOurs =
    job === 'middleware' ||
    names[depth]?.[0] === '_' ||
    HOOKS.some((hook) => skim(file).includes(hook))
  return isOurs ? { file, job, folder: join(top, ...names.slice(0, depth)) } : undefined
}

function reasonFor({ file, job }: Suspect, root: string): string {
  const names = relative(root, file).split(sep)
  if (names[0] === '..') return `it lies outside ${shownPath(root)}, and no module imports it`
  if (!MODULE_EXTENSIONS.includes(extname(file))) {
    return `Trieway reads only modules that end in ${MODULE_EXTENSIONS.join(', ')}`
  }
  if (job === 'plugins')
    return `plugins are the modules in the folder ${shownPath(join(root, '_plugins'))}`
  const hidden = names.slice(0, -1).find((name) => isHidden(name) && name !== '_middleware')
  return hidden && !jobNamedBy(hidden)
    ? `the build does not look into the hidden folder ${hidden}`
    : 'only _middleware.ts and _middleware/index.ts are middleware, and no module imports this one'
}

function adviceFor(
  { file, job, folder }: Suspect,
  { folder: { root, middleware } }: Project,
): string {
  const names = relative(root, folder).split(sep)
  const hiddenAt = names.findIndex(isHidden)
  const home = join(root, ...(hiddenAt < 0 ? names : names.slice(0, hiddenAt)))
  const extension = MODULE_EXTENSIONS.includes(extname(file)) ? extname(file) : '.ts'
  if (job === 'plugins' && home === root) {
    const stem = basename(file, extname(file)).replace(/^[_.]+/, '')
    return `Move it to ${shownPath(join(root, '_plugins', stem + extension))}.`
  }
  const own = middleware.find((each) => join(root, ...each.names.slice(0, -1)) === home)
  const lead = job === 'plugins' ? 'A plugin covers the whole app, and middleware one folder. ' : ''
  if (own)
    return `${lead}Import it in ${shownPath(own.file)}, and add it to the default export there.`
  const target = join(
    home,
    isFolder(join(home, '_middleware')) ? '_middleware/index' : '_middleware',
  )
  return `${lead}Move it to ${shownPath(target + extension)}, with a Hono middleware as its default export.`
}
