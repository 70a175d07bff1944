import type { JsonObject } from './types.js'

export interface Component {
  /** The id that its schema was given. Empty for a recursive schema that has none. */
  id: string
  /** Its content and all that it refers to, as text. It is the `$ref` until it has a name. */
  identity: string
  /** Who uses it: requests, responses, or Trieway's own pages. */
  uses: Set<'input' | 'output' | 'trieway'>
  schema: JsonObject
}

/**
 * A name for each component, which depends on what the others are but never on their order. Where
 * two have one id, the one that only requests use ends in `Input`. A hash settles what is left.
 */
export function nameComponents(all: Component[]): Map<Component, string> {
  const wantedBy = (component: Component): string => {
    const { id, uses } = component
    const rivals = all.filter((other) => other !== component && other.id === id)
    if (!id || !rivals.length || uses.has('output')) return id
    if (uses.has('trieway')) return `Trieway${id}`
    return rivals.some((other) => other.uses.has('output')) ? `${id}Input` : id
  }
  const wishes = all.map((component) => ({ component, name: wantedBy(component) }))
  return new Map(
    wishes.map(({ component, name }) => {
      // A name that was made up gives way to an id.
      const isTaken = wishes.some(
        (other) =>
          other.component !== component &&
          other.name === name &&
          (other.component.id === name || component.id !== name),
      )
      const hashed = `${name || 'Schema'}_${hashOf(component.identity)}`
      return [component, name && !isTaken ? name : hashed]
    }),
  )
}

/** Eight letters, so that it does not read as a count. */
function hashOf(text: string): string {
  const range = 26 ** 8
  let hash = 0
  for (let i = 0; i < text.length; i++) hash = (hash * 8191 + text.charCodeAt(i)) % range
  const letterOf = (digit: string): string => String.fromCharCode(97 + Number.parseInt(digit, 26))
  return hash.toString(26).padStart(8, '0').replace(/./g, letterOf)
}
