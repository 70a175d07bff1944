import { type Dirent, readdirSync, realpathSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { compareText, type Report, startOf } from '../diagnostics.js'
import { reportUnreadable } from './text-file.js'

export interface FoundFile {
  /** The absolute path, as the file system spells it. */
  file: string
  /** The names that lead to it from the scanned folder, with accents composed. */
  names: string[]
}

export const MODULE_EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs']

export const LEFT_BY_TOOLS =
  /~$|^#.*#$|^~\$|\.(bak|orig|rej|sw[op]|tmp)$|^(thumbs\.db|desktop\.ini|node_modules)$/i

export function isHidden(name: string): boolean {
  return /^[_.]/.test(name) ? name !== '.well-known' : LEFT_BY_TOOLS.test(name)
}

/** The name without its extension, if it is that of a module which is neither a test nor types. */
export function moduleStem(name: string): string | undefined {
  const extension = MODULE_EXTENSIONS.find((each) => name.endsWith(each))
  const stem = extension && name.slice(0, -extension.length)
  return stem && !/\.(d|(test|spec)(-d)?)$/.test(stem) ? stem : undefined
}

/** The files below a folder, sorted by path. `alsoFiles` admits files that would be hidden. */
export function scanFolder(root: string, report: Report, alsoFiles?: RegExp): FoundFile[] {
  const found: FoundFile[] = []

  const visit = (folder: string, above: string[], ancestors: string[]): void => {
    const real = realpathSync(folder)
    if (ancestors.includes(real)) {
      report.warn(
        startOf(folder),
        'This link leads back to a folder that holds it.',
        'Remove the link.',
      )
      return
    }
    const seen = new Map<string, string>()
    for (const entry of readdirSync(folder, { withFileTypes: true })) {
      const name = entry.name.normalize('NFC')
      if (isHidden(name) && !alsoFiles?.test(name)) continue
      const file = join(folder, entry.name)
      const twin = seen.get(name.toLowerCase())
      seen.set(name.toLowerCase(), name)
      if (twin) {
        report.error(
          startOf(file),
          `The names ${twin} and ${name} differ only in case or in how accents are stored, so macOS and Windows cannot hold both.`,
          'Rename one of them.',
        )
      }
      if (name.includes('\\')) {
        report.error(
          startOf(file),
          `The name ${name} holds a Windows separator.`,
          'Make it a real folder.',
        )
        continue
      }
      try {
        const stats = entry.isSymbolicLink() ? linkTarget(file, report) : entry
        if (stats?.isDirectory()) visit(file, [...above, name], [...ancestors, real])
        else if (stats?.isFile()) found.push({ file, names: [...above, name] })
      } catch (error) {
        reportUnreadable(file, error, report)
      }
    }
  }

  visit(root, [], [])
  return found.sort((a, b) => compareText(a.names.join('/'), b.names.join('/')))
}

function linkTarget(
  file: string,
  report: Report,
): Pick<Dirent, 'isFile' | 'isDirectory'> | undefined {
  try {
    return statSync(file)
  } catch {
    // A missing module could be the middleware or the private route that guards a path.
    const matters = /\.(m?[jt]sx?|routes)$/.test(file)
    report.add(
      matters ? 'error' : 'warning',
      startOf(file),
      'This link leads nowhere, or round in a loop.',
      'Remove the link, or mend it.',
    )
    return undefined
  }
}

export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory()
  } catch {
    return false
  }
}

/** Reads a relative path that may have been written on Windows. */
export function withSlashes(path: string): string {
  return path.replaceAll('\\', '/')
}
