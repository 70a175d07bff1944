import type { Context } from 'hono'

/** For each format, the media ranges that take it. A later group is a less exact range. */
const RANGES = {
  text: /^\s*(?:(text\/plain)|(text\/\*)|\*\/\*)\s*(;|$)/,
  json: /^\s*(?:([^;]*[/+]json)|(application\/\*)|\*\/\*)\s*(;|$)/,
  html: /^\s*(?:(text\/html)|(text\/\*)|\*\/\*)\s*(;|$)/,
}

/** The format of the highest weight. Ties go to the more exact range, then to the earlier one. */
export function preferredFormat(c: Context): string {
  const accept = c.req.header('Accept')
  let best = 'text'
  if (!accept || accept === '*/*') return best
  let bestScore = 0
  const ranges = accept.toLowerCase().split(',')
  for (const [format, regex] of Object.entries(RANGES)) {
    let vagueness = 3
    let score = 0
    for (const [place, range] of ranges.entries()) {
      const found = regex.exec(range)
      const own = found ? (found[1] ? 0 : found[2] ? 1 : 2) : 3
      if (own >= vagueness) continue
      vagueness = own
      score = Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1) - own * 1e-4 - place * 1e-8
    }
    if (score > bestScore) [best, bestScore] = [format, score]
  }
  return best
}
