import type { Next } from 'hono'
import type { Entry } from '../hono/entry.js'
import type { List } from '../hono/list.js'

/** What a table knows of the Hono app that has handed it a request. */
export interface Host {
  /** The part of the path that the host has matched. */
  readonly prefix: string
  /** The rest as the host's guards have seen it, if the table reads it in another way. */
  readonly unlike: string | undefined
  /** Whether a request that no route answers is left to the host. */
  readonly yields: boolean
  readonly next: Next
  isPassedOn?: boolean
}

/** Runs the host's later handlers. The table's entries from `index` on leave the list. */
export function handBack(host: Host, { entries, offset }: List, index: number): Promise<void> {
  host.isPassedOn = true
  entries.length = index
  // Hono's helpers take the last entry for the route, so that has to be the host's last again.
  if (index > offset) entries.push(entries[offset - 1] as Entry)
  return host.next()
}
