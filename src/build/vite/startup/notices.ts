import type { Rollup } from 'vite'
import { type Context, reach } from './graph.js'
import type { LazyCall } from './lazy-calls.js'

/** The modules for which the report knows better than Vite whether an `import()` is in vain. */
export function modulesAnsweredFor(calls: LazyCall[], context: Context, entry: string): string[] {
  const imported = reach(context, [entry])
  return calls
    .flatMap(({ loads }) => loads.flatMap(({ id, via }) => [...via, id]))
    .filter((id) => imported.has(id))
}

/** Whether this is Vite's notice that one of these modules is also imported statically. */
export function isNoticeOf({ id, message }: Rollup.RollupLog, modules: string[]): boolean {
  const subject = /^(.*) is dynamically imported by .* but also statically/s.exec(message)?.[1]
  // Only Rolldown gives an id.
  return subject !== undefined && modules.some((each) => each === id || subject.endsWith(each))
}
