import { CONTENDERS, FLOORS } from './contenders.ts'
import { EMPTY_WORKER } from './measure/isolates.ts'
import { type Column, median, type Outcome, spread } from './results.ts'

/** Columns by heading. */
export type Grid = Map<string, Column>

export function formatNumber(value: number, digits = 0): string {
  return value.toLocaleString('en', {
    minimumFractionDigits: digits,
    maximumFractionDigits: digits,
  })
}

export function formatTable(heading: string[], rows: string[][]): string {
  return [heading, heading.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.join(' | ')} |`)
    .join('\n')
}

/** A row for each contender. A cell is the median, its spread, and its ratio to Trieway's. */
export function formatGrid(grid: Grid, unit: number, digits: number): string {
  const columns = [...grid.values()]
  const rows = [...CONTENDERS, ...FLOORS]
    .filter(({ name }) => columns.some((column) => column.has(name)))
    .map(({ name }) => {
      const isPeer = name !== 'Trieway' && !FLOORS.some((floor) => floor.name === name)
      const cells = columns.map((column) =>
        formatCell(column.get(name), unit, digits, isPeer ? column.get('Trieway') : undefined),
      )
      return [labelOf(name), ...cells]
    })
  return formatTable(['', ...grid.keys()], rows)
}

/** A row for each name in the first column, in milliseconds, with its ratio to the row `base`. */
export function formatAgainst(grid: Grid, digits: number, base = ''): string {
  const columns = [...grid.values()]
  const rows = [...(columns[0]?.keys() ?? [])].map((name) => {
    const isPeer = name !== base && name !== EMPTY_WORKER
    const cells = columns.map((column) =>
      formatCell(column.get(name), 1, digits, isPeer ? column.get(base) : undefined),
    )
    return [labelOf(name), ...cells]
  })
  return formatTable(['', ...grid.keys()], rows)
}

function labelOf(name: string): string {
  return name === EMPTY_WORKER ? `${name} (subtracted from the rest)` : name
}

function formatCell(
  outcome: Outcome | undefined,
  unit: number,
  digits: number,
  base: Outcome | undefined,
): string {
  if (!Array.isArray(outcome)) return outcome ?? ''
  const halfRange = formatNumber(spread(outcome) / unit, digits)
  const ratio = median(outcome) / median(base)
  return (
    formatNumber(median(outcome) / unit, digits) +
    (/[1-9]/.test(halfRange) ? ` ±${halfRange}` : '') +
    (ratio > 0 ? ` (${formatNumber(ratio, ratio < 2 ? 2 : ratio < 100 ? 1 : 0)}x)` : '')
  )
}
