import type { Route, Variant } from '../../../routing/table/route.js'
import type { CheckedSegment } from '../../../routing/table/segments.js'
import { quote } from './code.js'

/** A path as Hono's client spells it, and the type of its `param`. */
export interface ClientPath {
  path: string
  params: string
}

/** A path for each variant that Hono's client can spell. A `RegExp` route has none. */
export function clientPathsOf({ variants, fileIndex }: Route<unknown>): ClientPath[] {
  if (fileIndex !== undefined) return []
  const paths = variants.filter(isReachable).map(({ segments }) => spell(segments, false))
  // With one optional segment, Hono's own spelling `:name?` is unambiguous too.
  const [full] = variants
  const hasOneOptional = full?.segments.filter(({ optional }) => optional).length === 1
  return hasOneOptional && paths.length === 2 ? [...paths, spell(full.segments, true)] : paths
}

/** The client drops a closing `index` or slash, and its proxy keeps some names for itself. */
function isReachable({ segments }: Variant<unknown>): boolean {
  const isLost = ({ parts }: CheckedSegment, i: number): boolean => {
    if (parts.some((part) => typeof part !== 'string')) return false
    const text = parts.join('')
    if (!text) return segments.length > 1
    return text === 'then' || (text === 'index' && i === segments.length - 1)
  }
  return !segments.some(isLost)
}

function spell(segments: CheckedSegment[], marksOptional: boolean): ClientPath {
  const params = new Map<string, string>()
  const keys = segments.map(({ parts, optional }) => {
    if (parts.every((part) => typeof part === 'string')) return encode(parts.join(''))
    // The client fills only whole segments, so a mixed one is a single param with a template type.
    let name = parts
      .map((part) => (typeof part === 'string' ? encode(part) : part.name.replace('*', 'wildcard')))
      .join('')
    while (params.has(name)) name += '_'
    const isOptional = marksOptional && optional
    params.set(name, `${quote(name)}: ${typeOfSegment(parts)}${isOptional ? ' | undefined' : ''}`)
    return `:${name}${isOptional ? '?' : ''}`
  })
  return {
    path: `/${keys.join('/')}`,
    params: params.size ? `{ ${[...params.values()].join('; ')} }` : '{}',
  }
}

function typeOfSegment(parts: CheckedSegment['parts']): string {
  if (parts.length === 1) return 'string'
  const types = parts.map((part) => (typeof part === 'string' ? quote(encode(part)) : 'string'))
  return `\`${types.map((type) => `\${${type}}`).join('')}\``
}

/** The client puts keys into the URL as they are, where these would change their meaning. */
function encode(text: string): string {
  return text.replace(/[%\\?#]/g, encodeURIComponent)
}
