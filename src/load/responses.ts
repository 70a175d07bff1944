import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Context } from 'hono'
import type { Action, Endpoint, Table } from './table.js'

/** By status: the schema of a JSON body, `null` for another body, or `false` if it is never sent. */
export type StatedResponses = Record<string, StandardSchemaV1 | null | false>

/** What a route and its folders state about its answers. For each status, the nearest one wins. */
export async function statedResponses(
  table: Table,
  endpoint: Endpoint,
  { options }: Action,
  c?: Context,
): Promise<StatedResponses> {
  const stated: StatedResponses = {}
  for (const [folder] of endpoint.folders) {
    Object.assign(stated, (await table.load?.(folder, c))?.exports.responses)
  }
  return Object.assign(stated, options?.responses)
}
