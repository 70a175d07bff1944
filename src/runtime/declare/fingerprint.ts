import type { DeclaredRoute } from './declarations.js'

export type Declared = Pick<DeclaredRoute, 'methods' | 'pattern' | 'target' | 'options'>

/**
 * A hash of what the table records about a module's declarations. The build takes it from the
 * source and the Worker from the loaded module, so a difference means a stale build.
 */
export function fingerprint(declarations: [exportName: string, Declared][]): number {
  const text = JSON.stringify(
    declarations.map(([name, { methods, pattern, target, options }]) => [
      name,
      `${methods}`,
      withoutEscapes(`${pattern}`),
      typeof target === 'string' && target,
      options?.access,
    ]),
  )
  // FNV-1a
  let hash = 0x811c9dc5
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193)
  return hash
}

/** Bun rewrites the non-ASCII characters of a regex literal as escapes. */
function withoutEscapes(pattern: string): string {
  return pattern.includes('\\u')
    ? pattern.replace(/\\u[\da-fA-F]{4}/g, (escaped) => JSON.parse(`"${escaped}"`))
    : pattern
}
