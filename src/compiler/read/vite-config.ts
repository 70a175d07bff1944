import { existsSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { Report } from '../diagnostics.js'
import { readText } from './text-file.js'

/** What a Vite configuration says when it is read and not run. */
export interface ViteConfig {
  file: string
  hasCloudflare: boolean
  hasTrieway: boolean
  /** The absolute path of the folder whose files are served as they are. */
  publicDir: string | undefined
}

/** In Vite's own order of preference. */
const NAMES = ['js', 'mjs', 'ts', 'cjs', 'mts', 'cts'].map((ending) => `vite.config.${ending}`)

export function findViteConfig(folder: string): ViteConfig | undefined {
  const file = NAMES.map((name) => join(folder, name)).find(existsSync)
  if (!file) return undefined
  const text = (readText(file, new Report()) ?? '').replace(/^\s*\/\/.*/gm, '')
  // A computed folder is known only to the Vite plugin, which checks it again.
  const [, isOff, name = 'public'] = /\bpublicDir\s*:\s*(?:(false)|['"](.+?)['"])/.exec(text) ?? []
  return {
    file,
    hasCloudflare: text.includes('@cloudflare/vite-plugin'),
    hasTrieway: text.includes('trieway/vite'),
    publicDir: isOff ? undefined : resolve(folder, name),
  }
}
