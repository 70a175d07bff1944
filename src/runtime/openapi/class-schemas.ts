import type { JsonObject, Side } from './types.js'

export const DATE = { type: 'string', format: 'date-time' }

/** How an instance of a class is sent. No request holds a `Date`, but JSON makes text of one. */
export function schemaOfClass(kind: unknown, side: Side): JsonObject | undefined {
  if (kind === File || kind === Blob) return { type: 'string', format: 'binary' }
  return kind === Date && side === 'output' ? { ...DATE } : undefined
}
