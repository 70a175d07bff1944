import { type Contender, FLOORS } from '../contenders.ts'
import { bundle } from '../project.ts'
import { type Column, reasonOf } from '../results.ts'
import { samplesOf, type Table } from '../tables.ts'
import { codeOf, type Subject, timeColdStarts } from './isolates.ts'

export const WORKER_ENTRY = `import { fetch } from './subject.js'\nexport default { fetch: (request) => fetch(request) }`

/** Cold starts of a bare table, whose routes share one handler. */
export async function measureColdStart(
  contenders: Contender[],
  table: Table,
  rounds: number,
): Promise<Column> {
  const samples = samplesOf(table).filter(({ index }) => index >= 0)
  const subjects = new Map<string, Subject>()
  const failed: Column = new Map()
  for (const contender of [...contenders, ...FLOORS]) {
    const { name, app } = contender
    const isFloor = FLOORS.includes(contender)
    const exchanges = samples.map(({ method, path, args }) => ({
      method,
      path,
      expected: isFloor ? [] : Object.values(args),
    }))
    try {
      if (!app) continue
      const script = await bundle(app(isFloor ? [] : table.rows), WORKER_ENTRY)
      subjects.set(name, { code: codeOf(script), exchanges })
    } catch (error) {
      failed.set(name, reasonOf(error))
    }
  }
  return new Map([...failed, ...(await timeColdStarts(subjects, rounds))])
}
