import type { Report } from '../diagnostics.js'
import type { RoutesFolder } from '../read/routes-folder.js'

const BODILESS = ['GET', 'HEAD']

/** Warns of a schema for a body that the route's requests cannot have. */
export function checkBodySchemas({ scanned }: RoutesFolder, report: Report): void {
  for (const { place, methods, options } of [...scanned.values()].flatMap(({ rows }) => rows)) {
    const schema = options?.find((name) => name === 'json' || name === 'form')
    const method = methods.find((each) => BODILESS.includes(each))
    if (!schema || !method) continue
    report.warn(
      place,
      `A ${method} request has no body for the ${schema} schema to read, so this route refuses it.`,
      methods.every((each) => BODILESS.includes(each))
        ? `Write query in place of ${schema}, or declare the route with post().`
        : `Declare ${method} as a route of its own, with query in place of ${schema}.`,
    )
  }
}
