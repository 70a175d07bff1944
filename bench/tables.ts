import { readFileSync } from 'node:fs'
import { basename } from 'node:path'
import { Router } from 'trieway/router'
import type { Sample } from './probe.ts'
import { createRandom, shuffle } from './random.ts'

export interface Row {
  method: string
  /** In Trieway's syntax. */
  pattern: string
}

export interface Table {
  name: string
  rows: Row[]
  /** How many routes were left out because some peer cannot express them. */
  leftOut: number
  /** What every request that has a route ends in. */
  query?: string
}

const PLACEHOLDER = /\{(\w+)(=Int)?\}/g
const MIN_SAMPLES = 2000

/** Leaves out mixed segments, and keeps names to the characters that every peer accepts. */
export function readTable(file: string): Table {
  const all = readFileSync(file, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line, i) => {
      const [method, pattern] = line.split('\t')
      if (!method || !pattern) throw new Error(`${file}:${i + 1}: write METHOD<tab>PATTERN.`)
      return { method, pattern: pattern.replace(/\{.+?\}/g, (name) => name.replaceAll('-', '_')) }
    })
  const rows = all.filter(({ pattern }) => !/[^/]\{|\}[^/]/.test(pattern))
  return {
    name: basename(file, '.tsv'),
    rows: inRankOrder(rows),
    leftOut: all.length - rows.length,
  }
}

/** Hono and itty-router answer with the first route that fits, so specific ones go first. */
function inRankOrder(rows: Row[]): Row[] {
  const router = new Router<Row>()
  for (const row of rows) router.add({ ...row, target: row })
  return router.orderedRoutes().map(({ target }) => target)
}

/** The same table with `Int` on every `*_id` and `*_number`. */
export function typedTable({ name, rows }: Table): Table {
  const typed = rows.map((row) => ({
    ...row,
    pattern: row.pattern.replace(/(_id|_number)\}/g, '$1=Int}'),
  }))
  return { name: `${name}, typed`, rows: inRankOrder(typed), leftOut: 0 }
}

/** The same table with every closing placeholder as `{name}.{format}`. */
export function mixedTable({ name, rows }: Table): Table {
  const mixed = rows.map((row) => ({ ...row, pattern: row.pattern.replace(/\}$/, '}.{format}') }))
  return { name: `${name}, mixed`, rows: inRankOrder(mixed), leftOut: 0 }
}

/** A request for every route, and a miss for every tenth, shuffled. */
export function samplesOf({ rows, query = '' }: Table): Sample[] {
  const random = createRandom(1)
  const router = new Router<number>()
  for (const [index, row] of rows.entries()) router.add({ ...row, target: index })
  const samples: Sample[] = []
  for (let i = 0; i < Math.max(rows.length, MIN_SAMPLES); i++) {
    const index = i % rows.length
    const { method, pattern } = rows[index] as Row
    const args: Record<string, string> = {}
    const path = pattern.replace(PLACEHOLDER, (_, name: string, isInt) => {
      const number = Math.ceil(random() * 1e6)
      args[name] = isInt ? `${number}` : `v${number.toString(36)}`.padEnd(4 + random() * 10, 'x')
      return args[name]
    })
    samples.push({ method, path: path + query, index, args })
    // A miss leaves the route's path at a random depth.
    const miss = `${path
      .split('/')
      .slice(0, 2 + random() * 6)
      .join('/')
      .replace(/\/$/, '')}/no/such/page`
    if (random() < 0.1 && !router.allowed(miss).length)
      samples.push({ method, path: miss, index: -1, args: {} })
  }
  return shuffle(samples, random)
}

/** The text of a `.routes` file. */
export function toRouteFile(rows: Row[], targetOf: (index: number) => string): string {
  return rows.map(({ method, pattern }, i) => `${method} ${pattern} => ${targetOf(i)}`).join('\n')
}

/** Rewrites a pattern for a peer: `text` gets each literal stretch, and `digits` follows an `Int`. */
export function translate(
  pattern: string,
  digits: string,
  text = (literal: string): string => literal,
): string {
  return pattern.replace(/\{(\w+)(=Int)?\}|[^{]+/g, (whole, name?: string, isInt?: string) =>
    name ? `:${name}${isInt ? digits : ''}` : text(whole),
  )
}
