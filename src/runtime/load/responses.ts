import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Context } from 'hono'
import type { Access, RouteOptions } from '../declare/types.js'
import type { Endpoint, Table } from './table.js'

/** By status: the schema of a JSON body, `null` for another body, or `false` if it is never sent. */
export type StatedResponses = Record<string, StandardSchemaV1 | null | false>

/** What a route and its folders state about its answers. For each status, the nearest one wins. */
export async function statedResponses(
  table: Table,
  folders: Endpoint['folders'],
  { query, json, form, header, cookie, responses }: RouteOptions = {},
  access: Access,
  c?: Context,
): Promise<StatedResponses> {
  // A folder's statuses under one of these keys hold only for the routes of that kind.
  const kinds = {
    input: query ?? json ?? form ?? header ?? cookie,
    body: json ?? form,
    optional: access === 'optional',
    private: access === 'private',
  }
  const stated: StatedResponses = {}
  for (const [folder] of folders) {
    Object.assign(stated, (await table.load?.(folder, c))?.exports.responses)
    for (const [kind, holds] of Object.entries(kinds)) {
      if (holds) Object.assign(stated, stated[kind])
      delete stated[kind]
    }
  }
  return Object.assign(stated, responses)
}
