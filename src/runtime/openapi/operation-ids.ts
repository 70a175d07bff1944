import type { Operation } from './types.js'

/**
 * An id for each operation, and no id twice. Where a route states none, it is a name such as
 * `getPostsBySlug`, which comes from the path so that moving a handler does not change it.
 */
export function nameOperations(operations: Operation[]): Map<Operation, string> {
  const owners = new Map<string, Operation>()
  for (const operation of operations) {
    const id = statedIdOf(operation)
    if (id && !owners.has(id)) owners.set(id, operation)
  }
  const taken = new Set(owners.keys())
  const claim = (stem: string): string => {
    let id = stem
    for (let i = 2; taken.has(id); i++) id = `${stem}_${i}`
    taken.add(id)
    return id
  }

  const idOf = (operation: Operation): string => {
    const stated = statedIdOf(operation)
    const owner = owners.get(stated)
    const words = wordsOf(operation)
    if (!owner) return claim(operation.method.toLowerCase() + words.slice(1).join(''))
    if (owner === operation) return stated
    // The others that have this id add what sets their method and path apart.
    const id = claim(stated + words.filter((word) => !wordsOf(owner).includes(word)).join(''))
    const { entry, options } = operation
    if (options !== owner.options || entry.handler !== owner.entry.handler) {
      entry.warn(
        `is called ${id}, since ${owner.method} ${owner.entry.pattern} has the operationId ${stated} too`,
        'Give each route an operationId of its own.',
      )
    }
    return id
  }
  return new Map(operations.map((operation) => [operation, idOf(operation)]))
}

function statedIdOf({ options: { operationId } }: Operation): string {
  return typeof operationId === 'string' ? operationId : ''
}

function wordsOf({ method, path }: Operation): string[] {
  const words = path.template.replaceAll('{', ' by ').match(/[a-z\d]+/gi) ?? ['index']
  return [method.toLowerCase(), ...words].map((word) => word[0]?.toUpperCase() + word.slice(1))
}
