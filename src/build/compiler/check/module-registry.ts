import { readFileSync } from 'node:fs'
import { dirname } from 'node:path'
import type { Report } from '../diagnostics.js'
import { placeInConfig, readWranglerConfig, type WranglerConfig } from '../read/wrangler.js'
import { findPackage } from '../run/tools.js'

const NEW_REGISTRY_DATE = '2026-12-01'
/** Wrangler 4.130's. Much older ones lack the flag, or cannot start with nodejs_compat beside it. */
const LEAST_WORKERD = '1.20260908'
const LEGACY_FLAG = 'legacy_module_registry'

/** What to do for workerd to compile files on demand. Nothing, if it does so for this Worker. */
export function adviceForRegistry(config: WranglerConfig): string | undefined {
  const cause = causeOfOldRegistry(config)
  if (!cause) return undefined
  const upgrade = adviceForOldTools(config)
  if (upgrade) return upgrade
  return cause === LEGACY_FLAG
    ? `Replace it with "new_module_registry" in ${flagsSettingOf(config)}.`
    : `Add "new_module_registry" to ${flagsSettingOf(config)}, or set the compatibility_date to ${NEW_REGISTRY_DATE} or later.`
}

/** What to do first, if the installed tools could not run the flags that would be advised. */
export function adviceForOldTools({ file }: WranglerConfig): string | undefined {
  const tools = installedTools(dirname(file))
  if (!tools.some(({ workerd }) => workerd < LEAST_WORKERD)) return undefined
  const names = tools.map(({ name }) => `${name}@latest`).join(' ')
  return `The installed tools are too old for the new module registry. Upgrade them with "npm install --save-dev ${names}", and build again to see what to set.`
}

/** Names the list to change. One that an environment is given would hide the flags that it inherits. */
export function flagsSettingOf({ file, environment }: WranglerConfig): string {
  const hasOwn = environment && readWranglerConfig(file).env?.[environment]?.compatibility_flags
  return `the compatibility_flags${hasOwn ? ` of the environment ${environment}` : ''}`
}

/** Warns of a date or a flag under which workerd compiles every module at start-up. */
export function checkModuleRegistry(config: WranglerConfig, report: Report): void {
  const cause = causeOfOldRegistry(config)
  if (!cause) return
  report.warn(
    placeInConfig(config, cause),
    `The ${cause === LEGACY_FLAG ? 'flag' : 'compatibility_date'} ${cause} selects the old module registry, which compiles every module at each cold start.`,
    adviceForRegistry(config) as string,
  )
}

/** The flag or the date that selects it. */
function causeOfOldRegistry(config: WranglerConfig): string | undefined {
  const { compatibility_date: date, compatibility_flags: flags } = config
  const has = (flag: string): boolean => Array.isArray(flags) && flags.includes(flag)
  if (has(LEGACY_FLAG)) return LEGACY_FLAG
  const isEarly = typeof date === 'string' && date < NEW_REGISTRY_DATE
  return isEarly && !has('new_module_registry') ? date : undefined
}

/** Each has a workerd of its own, by way of Miniflare. */
function installedTools(folder: string): { name: string; workerd: string }[] {
  return ['wrangler', '@cloudflare/vite-plugin'].flatMap((name) => {
    const entry = findPackage(name, folder)
    const miniflare = entry && findPackage('miniflare', dirname(entry))
    const manifest = miniflare && findPackage('workerd/package.json', dirname(miniflare))
    return manifest ? { name, workerd: JSON.parse(readFileSync(manifest, 'utf8')).version } : []
  })
}
