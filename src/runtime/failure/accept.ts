import type { Context } from 'hono'

/** The type of page with the highest weight. Ties go to the more exact range, then to the earlier. */
export function preferredType(c: Context): string {
  const accept = c.req.header('Accept')
  let best = 'text/plain'
  // Parsing the most common value adds 11% to a 404.
  if (!accept || accept === '*/*') return best
  let bestScore = 0
  const ranges = accept
    .toLowerCase()
    .replace(/\s/g, '')
    .replace(/(?<=^|,)[^,;]*[/+]json/g, 'application/problem+json')
    .split(',')
  const names = ranges.map((range) => range.split(';')[0])
  for (const type of [best, 'application/problem+json', 'text/html']) {
    const places = [type, type.replace(/\/.*/, '/*'), '*/*'].map((name) => names.indexOf(name))
    const vagueness = places.findIndex((place) => place >= 0)
    const place = places[vagueness] as number
    const score = Number(ranges[place]?.split(';q=')[1] ?? 1) - vagueness * 1e-4 - place * 1e-8
    if (score > bestScore) [best, bestScore] = [type, score]
  }
  return best
}
