import type { H, RouterRoute } from 'hono/types'
import { isEscort, prefixOf, standInOf } from './stand-in.js'

/** A method, a space and a path. */
export type Row = string

/** A lazy sub-app inside counts as all of its prefix, whether or not it has a list of its own. */
export function rowsOf(routes: RouterRoute[]): Row[] {
  const rows = routes.flatMap((route) => {
    const standIn = standInOf(route.handler)
    if (!standIn) return isEscort(route.handler) ? [] : `${route.method} ${route.path}`
    const prefix = prefixOf(standIn, route)
    return [`ALL ${prefix || '/'}`, `ALL ${prefix}/*`]
  })
  return [...new Set(rows)]
}

export function splitRow(row: Row): [method: string, path: string] {
  const space = row.indexOf(' ')
  return [row.slice(0, space), row.slice(space + 1)]
}

/** Routes that fit whatever the listed ones do, all with the one handler. */
export function listedRoutes(rows: string, handler: H): RouterRoute[] {
  return (JSON.parse(rows) as Row[])
    .map(splitRow)
    .map(([method, path]) => ({ basePath: '/', path, method, handler }))
}

/** The first difference between a list and the routes, if there is one. */
export function differenceOf(rows: string, routes: RouterRoute[]): string | undefined {
  const actual = rowsOf(routes)
  if (JSON.stringify(actual) === rows) return undefined
  const listed: Row[] = JSON.parse(rows)
  const added = actual.find((row) => !listed.includes(row))
  const gone = listed.find((row) => !actual.includes(row))
  return added ? `The build did not see ${added}.` : gone && `The app no longer has ${gone}.`
}
