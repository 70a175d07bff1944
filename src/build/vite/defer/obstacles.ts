// What keeps a Worker from loading a file late. It is then built without deferring.
import type { Environment } from 'vite'
import {
  adviceForOldTools,
  adviceForRegistry,
  flagsSettingOf,
} from '../../compiler/check/module-registry.js'
import { type Report, startOf } from '../../compiler/diagnostics.js'
import { placeInConfig, type WranglerConfig } from '../../compiler/read/wrangler.js'

/** From the first date, `nodejs_compat` brings the global `process`. From the second, it is the default. */
const PROCESS_DATE = '2024-09-23'
const DEFAULT_DATE = '2026-08-04'

/** Reports each obstacle, apart from the old module registry, which has a warning of its own. */
export function canDefer(
  { config }: Environment,
  worker: WranglerConfig | undefined,
  report: Report,
): boolean {
  const viteConfig = startOf(config.configFile ?? config.root)
  if (!worker) {
    report.warn(
      viteConfig,
      "The option defer has no effect, since the Worker's compatibility date and flags are unknown.",
      'Build with cloudflare() from the latest @cloudflare/vite-plugin, and put it after trieway().',
    )
    return false
  }

  const isOneFile = [config.build.rollupOptions.output ?? []]
    .flat()
    .some((output) => output.inlineDynamicImports || output.codeSplitting === false)
  if (isOneFile) {
    report.warn(
      viteConfig,
      'The option defer has no effect, since the output is to be one file.',
      "Remove inlineDynamicImports or codeSplitting from Vite's output options.",
    )
  }
  const advice = adviceForNodeModule(worker)
  const hasOldRegistry = !!adviceForRegistry(worker)
  const upgrade = adviceForOldTools(worker)
  // The registry's own warning asks for the upgrade already.
  if (advice && !(upgrade && hasOldRegistry)) {
    report.warn(
      placeInConfig(worker, 'compatibility_'),
      'The option defer has no effect, since this Worker has no node:module to load a package with.',
      upgrade ?? advice,
    )
  }
  return !isOneFile && !advice && !hasOldRegistry
}

function adviceForNodeModule(worker: WranglerConfig): string | undefined {
  const { compatibility_date: date = '', compatibility_flags: flags = [] } = worker
  const where = flagsSettingOf(worker)
  const refusals = flags.filter((flag) => /^no_nodejs_compat(_v2)?$/.test(flag))
  if (refusals.length) return `Remove "${refusals.join('" and "')}" from ${where}.`
  const isOn =
    date >= DEFAULT_DATE ||
    flags.includes('nodejs_compat_v2') ||
    (date >= PROCESS_DATE && flags.includes('nodejs_compat'))
  if (isOn) return undefined
  return `Add "${date < PROCESS_DATE ? 'nodejs_compat_v2' : 'nodejs_compat'}" to ${where}.`
}
