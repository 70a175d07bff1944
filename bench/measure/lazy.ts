import { formatAgainst, type Grid } from '../markdown.ts'
import type { Upload } from '../project.ts'
import type { Table } from '../tables.ts'
import { type Code, timeColdStarts } from './isolates.ts'
import { APP, buildLayouts } from './lazy-app.ts'
import { warmRequests } from './lazy-warm.ts'
import { buildFloor, FLOOR, subjectsOf } from './modules.ts'

/** The request is for the last sub-app with schemas, so it has every other mount to get past. */
export async function coldStarts(
  layouts: Map<string, Map<string, Upload>>,
  rounds: number,
): Promise<string> {
  const asked = APP.size - 2
  const floor = buildFloor(APP, asked)
  const grid: Grid = new Map()
  for (const [layout, uploads] of layouts) {
    const all = new Map<string, Code>([...uploads, [FLOOR, floor]])
    grid.set(layout, await timeColdStarts(subjectsOf(all, [asked]), rounds))
  }
  const heading = `Cold start of a Hono app of ${APP.size} sub-apps with zod, above an empty Worker (ms)`
  return `### ${heading}\n\n${formatAgainst(grid, 1, FLOOR)}`
}

export async function lazySection(run: { tables: Table[]; effort: number }): Promise<string> {
  const layouts = buildLayouts()
  const cold = await coldStarts(layouts, 20 * run.effort)
  return `${cold}\n\n${await warmRequests(layouts, run.tables[0] as Table, run.effort)}`
}
