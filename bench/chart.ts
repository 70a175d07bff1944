import { formatNumber } from './markdown.ts'
import { type Column, median } from './results.ts'

export interface Panel {
  title: string
  column: Column
  digits: number
}

const WIDTH = 380
const LABEL_WIDTH = 115
const BAR_WIDTH = 190
const ROW_HEIGHT = 22
const SHOWN = ['Trieway', 'Hono', 'rou3', 'rou3 compiled', 'memoirist']
const PANEL_HEIGHT = 48 + SHOWN.length * ROW_HEIGHT

/** Bar charts of medians, two abreast, each on a linear scale from zero. */
export function drawChart(panels: Panel[]): string {
  const height = Math.ceil(panels.length / 2) * PANEL_HEIGHT + 8
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${2 * WIDTH} ${height}" font-family="system-ui, sans-serif" font-size="12" role="img">`,
    '<title>Cold start and lookup time of Trieway and its peers. Shorter is better.</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...panels.map(drawPanel),
    '</svg>\n',
  ].join('\n')
}

function drawPanel({ title, column, digits }: Panel, index: number): string {
  const bars = SHOWN.map((name) => ({ name, value: median(column.get(name)) })).filter(
    ({ value }) => !Number.isNaN(value),
  )
  const longest = Math.max(...bars.map(({ value }) => value))
  const rows = bars.map(({ name, value }, i) => {
    const y = 36 + i * ROW_HEIGHT
    const width = Math.max(1, Math.round((value / longest) * BAR_WIDTH))
    return (
      `<text x="${LABEL_WIDTH - 8}" y="${y + 12}" text-anchor="end">${name}</text>` +
      `<rect x="${LABEL_WIDTH}" y="${y}" width="${width}" height="16" fill="${name === 'Trieway' ? '#0b57d0' : '#b8bec6'}"/>` +
      `<text x="${LABEL_WIDTH + width + 6}" y="${y + 12}">${formatNumber(value, digits)}</text>`
    )
  })
  const heading = `<text x="16" y="24" font-weight="bold">${title.replace(/[&<]/g, ' ')}</text>`
  return `<g transform="translate(${(index % 2) * WIDTH} ${(index >> 1) * PANEL_HEIGHT})">\n${[heading, ...rows].join('\n')}\n</g>`
}
