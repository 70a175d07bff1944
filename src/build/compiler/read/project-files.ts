import { type Dirent, existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs'
import { basename, dirname, join } from 'node:path'
import { isFolder, LEFT_BY_TOOLS } from './scan.js'
import { CONFIG_NAMES } from './wrangler.js'

const MARKS = ['package.json', ...CONFIG_NAMES, 'node_modules']

/** The nearest folder that is the top of a project. Without one, the folder that holds `routes`. */
export function projectFolderOf(start: string): string {
  let guess = start
  for (let folder = start; dirname(folder) !== folder; folder = dirname(folder)) {
    if (MARKS.some((name) => existsSync(join(folder, name)))) return folder
    if (basename(folder) === 'routes') guess = dirname(folder)
  }
  return guess
}

/** What a folder holds, but for what tools leave there. One that cannot be read is empty. */
export function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).filter(
      ({ name }) => !LEFT_BY_TOOLS.test(name) && !name.startsWith('_compiled.'),
    )
  } catch {
    return []
  }
}

/** Every file below a folder, whatever its name. Unlike the scan, this reports nothing. */
export function filesBelow(
  root: string,
  enters: (folder: string) => boolean = () => true,
): string[] {
  const visit = (folder: string, ancestors: string[]): string[] => {
    const entries = entriesOf(folder)
    const real = entries.length ? realpathSync(folder) : undefined
    if (!real || ancestors.includes(real)) return []
    return entries.flatMap((entry) => {
      const path = join(folder, entry.name)
      if (!(entry.isSymbolicLink() ? isFolder(path) : entry.isDirectory())) return path
      return enters(path) ? visit(path, [...ancestors, real]) : []
    })
  }
  return visit(root, [])
}

/** A file's text, for a search. One that cannot be read is empty. */
export function skim(file: string): string {
  try {
    return readFileSync(file, 'utf8')
  } catch {
    return ''
  }
}
