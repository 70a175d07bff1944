import { CONTENDERS, FLOORS } from './contenders.ts'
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
  const cell = (name: string, outcome: Outcome | undefined, own: number): string => {
    if (!Array.isArray(outcome)) return outcome ?? ''
    const figure = formatNumber(median(outcome) / unit, digits)
    const halfRange = formatNumber(spread(outcome) / unit, digits)
    const range = /[1-9]/.test(halfRange) ? ` ±${halfRange}` : ''
    const ratio = median(outcome) / own
    const isPeer = name !== 'Trieway' && !FLOORS.some((floor) => floor.name === name)
    return (
      figure +
      range +
      (isPeer && ratio > 0 ? ` (${formatNumber(ratio, ratio < 2 ? 2 : ratio < 100 ? 1 : 0)}x)` : '')
    )
  }
  const columns = [...grid.values()]
  const rows = [...CONTENDERS, ...FLOORS]
    .filter(({ name }) => columns.some((column) => column.has(name)))
    .map(({ name }) => [
      name === 'Empty Worker' ? `${name} (subtracted from the rest)` : name,
      ...columns.map((column) => cell(name, column.get(name), median(column.get('Trieway')))),
    ])
  return formatTable(['', ...grid.keys()], rows)
}
