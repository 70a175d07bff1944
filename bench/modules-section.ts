import { formatAgainst, formatNumber, type Grid } from './markdown.ts'
import {
  buildContenders,
  FLOOR,
  measureFirstUse,
  measureModularColdStart,
} from './measure/modules.ts'
import type { Library } from './modular-app.ts'

const SIZES = [10, 100, 1000]
const LIBRARIES: Library[] = ['zod', 'valibot']

/** The app of many modules: its cold start beside the floor, and a module's first use. */
export async function modulesSection({ effort }: { effort: number }): Promise<string> {
  const rounds = 20 * effort
  const blocks: string[] = []
  const firstUses: Grid = new Map()
  for (const library of LIBRARIES) {
    const grid: Grid = new Map()
    for (const size of SIZES) {
      const app = { size, library }
      const contenders = buildContenders(app)
      const heading = `${formatNumber(size)} modules`
      grid.set(heading, await measureModularColdStart(app, contenders, 0, rounds))
      if (size !== 100) continue
      grid.set(
        `${heading}, asked for one without schemas`,
        await measureModularColdStart(app, contenders, 1, rounds),
      )
      firstUses.set(`${heading}, ${library}`, await measureFirstUse(contenders, rounds))
    }
    blocks.push(
      `### Cold start of an app with ${library}, above an empty Worker (ms)`,
      formatAgainst(grid, 1, FLOOR),
    )
  }
  blocks.push(
    "### A module's first use in a warm isolate, above its second (ms)",
    formatAgainst(firstUses, 2),
  )
  return blocks.join('\n\n')
}
