import { basename, dirname, relative, resolve } from 'node:path'
import { watch } from 'chokidar'
import { type BuildResult, compile, emit } from './build.js'
import { BuildError } from './diagnostics.js'
import { isFolder } from './read/scan.js'

/** An editor's save is often several events. */
const SETTLE_MS = 30

/** Builds now, and again after each change to the folder or to a module that it names. */
export async function watchRoutes(
  dir: string,
  onBuild: (result: BuildResult) => void,
  onError: (error: unknown) => void,
): Promise<void> {
  const root = resolve(dir)
  // With no folder there is nothing to watch, and the build's error says what to do.
  if (!isFolder(root)) compile(root)
  const watcher = watch(root, {
    ignoreInitial: true,
    ignored: (path) => basename(relative(root, path)) === 'node_modules',
  })

  const watchOutside = (paths: Iterable<string>): void => {
    watcher.add([...paths].filter((path) => relative(root, path).startsWith('..')))
  }

  const rebuild = async (): Promise<void> => {
    try {
      const compilation = compile(root)
      watchOutside(compilation.folder.dependencies)
      onBuild(await emit(compilation, {}))
    } catch (error) {
      if (error instanceof BuildError) watchOutside(error.dependencies)
      onError(error)
    }
  }

  // Builds are queued, so that an older one cannot overwrite a newer one's output.
  let queue = new Promise<void>((ready) => watcher.once('ready', ready)).then(rebuild)
  let timer: NodeJS.Timeout | undefined
  watcher.on('error', onError)
  watcher.on('all', (_, path) => {
    if (dirname(path) === root && basename(path).startsWith('_compiled.')) return
    clearTimeout(timer)
    timer = setTimeout(() => {
      queue = queue.then(rebuild)
    }, SETTLE_MS)
  })
  await queue
}
