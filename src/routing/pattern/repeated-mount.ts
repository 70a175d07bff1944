import { parsePattern, type Segment } from './parse.js'

/** The end of a mount point that a pattern starts with once more, and the pattern without it. */
export function repeatedMount(mount: string, pattern: string): { repeated: string; rest: string } {
  const [above = [], own = []] = [mount, pattern].map((each) => (each ? parsePattern(each) : []))
  const start = above.findIndex((_, from) =>
    above.slice(from).every((segment, i) => own[i] && namesOf(segment) === namesOf(own[i])),
  )
  const repeated = start < 0 ? [] : above.slice(start)
  return { repeated: textOf(repeated), rest: textOf(own.slice(repeated.length)) || '/' }
}

/** Equal for `:id`, `{id}` and `{id=Int}`. */
function namesOf({ parts }: Segment): string {
  return JSON.stringify(parts.map((part) => (typeof part === 'string' ? part : [part.name])))
}

function textOf(segments: Segment[]): string {
  return segments.map(({ written }) => `/${written}`).join('')
}
