import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import type { Node } from 'oxc-parser'
import { type Place, Report, startOf } from '../diagnostics.js'
import { Constants } from '../module/constants.js'
import { Modules } from '../module/modules.js'
import { freeReferences } from '../module/references.js'
import { skim } from './project-files.js'

/** What a Vite configuration says when it is read and not run. */
export interface ViteConfig {
  file: string
  hasCloudflare: boolean
  hasTrieway: boolean
  /** The absolute path of the folder whose files are served as they are. */
  publicDir: string | undefined
}

const PLUGIN = '@cloudflare/vite-plugin'

/** In Vite's own order of preference. */
const NAMES = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map((ending) => `vite.config.${ending}`)

export function findViteConfig(folder: string): ViteConfig | undefined {
  const file = NAMES.map((name) => join(folder, name)).find(existsSync)
  if (!file) return undefined
  const text = skim(file).replace(/^\s*\/\/.*/gm, '')
  // A computed folder is known only to the Vite plugin, which checks it again.
  const [, isOff, name = 'public'] = /\bpublicDir\s*:\s*(?:(false)|['"](.+?)['"])/.exec(text) ?? []
  return {
    file,
    hasCloudflare: text.includes(PLUGIN),
    hasTrieway: text.includes('trieway/vite'),
    publicDir: isOff ? undefined : resolve(folder, name),
  }
}

/** The `configPath` that Cloudflare's plugin is given. It warns of options that only Vite can know. */
export function readConfigPath(file: string, report: Report): string | undefined {
  const warn = (place: Place, what: string): undefined => {
    report.warn(
      place,
      `${what} is known only when Vite builds, so this command may check another Worker than the one that is built.`,
      "Rely on the checks of vite build, with trieway() among Vite's plugins.",
    )
  }
  const parsed = new Modules(new Report()).peek(file)
  if (!parsed) return warn(startOf(file), 'What this file gives to cloudflare()')
  const constants = new Constants(parsed)
  const isPlugin = (name: string): boolean => parsed.imports.get(name)?.from === PLUGIN
  const paths = new Set<string | undefined>()
  for (const { parents } of freeReferences(parsed.program, isPlugin)) {
    const call = parents.slice(0, 2).find((node) => node.type === 'CallExpression')
    if (!call) continue
    const [argument] = call.arguments
    const { properties, unread } = argument
      ? constants.object(argument)
      : { properties: new Map<string, Node>(), unread: undefined }
    const stated = properties.get('configPath')
    const path = stated && constants.string(stated)
    paths.add(path)
    const place = parsed.placeOf(call)
    if (unread) warn(place, 'What cloudflare() is given')
    else if ((stated && !path) || paths.size > 1) warn(place, 'The configPath of cloudflare()')
    else if (properties.has('config')) warn(place, 'What the option config of cloudflare() sets')
  }
  return [...paths][0]
}
