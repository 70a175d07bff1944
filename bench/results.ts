import { createRandom, shuffle } from './random.ts'

/** A contender's measurements, or why it has none. */
export type Outcome = number[] | string

/** Outcomes by contender. */
export type Column = Map<string, Outcome>

function quantile(values: number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b)
  const place = (sorted.length - 1) * share
  const below = sorted[Math.floor(place)] as number
  return below + ((sorted[Math.ceil(place)] as number) - below) * (place % 1)
}

/** NaN for a contender that failed or did not take part. */
export function median(outcome: Outcome | undefined): number {
  return Array.isArray(outcome) ? quantile(outcome, 0.5) : Number.NaN
}

/** Half the distance between the quartiles. */
export function spread(values: number[]): number {
  return (quantile(values, 0.75) - quantile(values, 0.25)) / 2
}

export function reasonOf(error: unknown): string {
  const text = `${(error as Error)?.constructor?.name} ${error}`
  if (/wrong answer/.test(text)) return 'wrong answers'
  if (/no constraints/.test(text)) return 'no constraints'
  console.error(`  ${text.split('\n').at(0)?.slice(0, 120)}`)
  return 'refuses the table'
}

/** Takes turns in a new order each round, so that neither drift nor a neighbour favours anyone. */
export async function interleave(
  runs: Map<string, () => Promise<number>>,
  rounds: number,
): Promise<Map<string, number[]>> {
  const entries = [...runs]
  const results = new Map(entries.map(([name]): [string, number[]] => [name, []]))
  const random = createRandom(rounds)
  for (let round = 0; round < rounds; round++) {
    for (const [name, run] of shuffle(entries, random)) {
      results.get(name)?.push(await run())
    }
  }
  return results
}
