// Runs in the Worker under `vite dev` alone. No entry point imports it, so no upload holds it.
import { EXPLAIN, type Explain } from './fail.js'
import { statusPage } from './status-page.js'

/** `createApp` or `dispatcher`, with a 500 that shows its cause. */
export function withCauses<App>(
  create: (routes: unknown, options: object) => App,
): (routes: unknown, options?: object) => App {
  return (routes, options = {}) =>
    create(routes, Object.create(options, { [EXPLAIN]: { value: explain } }))
}

/** A page of the app's own stays as it is, since it is what a client will get. */
const explain: Explain = async (c, page, thrown) => {
  if (page.status !== 500) return page
  const sent = await page.clone().text()
  const plain = await statusPage(c, 500).text()
  if (sent !== plain && !/^(500 )?Internal Server Error$/.test(sent)) return page

  const shown = statusPage(c, 500, describe(thrown))
  const type = shown.headers.get('Content-Type') as string
  const text = await shown.text()
  const body = type.startsWith('text/html')
    ? text.replace('<p>', '<p style="white-space:pre-wrap;font:.85rem/1.5 monospace">')
    : text
  const result = new Response(body, page)
  result.headers.set('Content-Type', type)
  result.headers.set('X-Content-Type-Options', 'nosniff')
  result.headers.delete('Content-Length')
  return result
}

function describe(thrown: unknown, depth = 0): string {
  try {
    if (!(thrown instanceof Error)) return String(thrown)
    const frames = thrown.stack?.split('\n').filter((line) => /^\s+at /.test(line)) ?? []
    const own = [`${thrown}`, ...frames.filter((line) => !/node_modules/.test(line))].join('\n')
    const hasCause = thrown.cause !== undefined && depth < 8
    return hasCause ? `${own}\nCaused by: ${describe(thrown.cause, depth + 1)}` : own
  } catch {
    return 'A value was thrown.'
  }
}
