import { posix } from 'node:path'
import type { Connect } from 'vite'

const STYLE =
  ':root{color-scheme:light dark}body{font:1rem/1.5 system-ui,sans-serif;max-width:52rem;margin:12vh auto;padding:0 1.5rem}pre{white-space:pre-wrap;overflow-wrap:anywhere;border-left:4px solid #d93025;padding-left:1rem}'

/** Answers every request with the diagnostics while there are any, so that none waits or is stale. */
export function errorPage(
  base: string,
  failure: () => Promise<string | undefined>,
): Connect.NextHandleFunction {
  const client = posix.join(base, '@vite/client')
  return async ({ url = '', headers }, response, next) => {
    const text = await failure()
    // Vite's client reloads the page once the mistake is mended.
    const isClient = url === client || /\/vite\/dist\/client\/env\.mjs$/.test(url)
    if (text === undefined || isClient) return next()
    const wantsHtml = headers.accept?.includes('text/html')
    response.writeHead(500, {
      'Content-Type': `${wantsHtml ? 'text/html' : 'text/plain'}; charset=utf-8`,
      'Cache-Control': 'no-store',
      'X-Content-Type-Options': 'nosniff',
    })
    response.end(wantsHtml ? pageOf(text, client) : `${text}\n`)
  }
}

function pageOf(text: string, client: string): string {
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
<title>The build failed</title><style>${STYLE}</style><script type="module" src="${escapeHtml(client)}"></script>
<h1>The build failed</h1><pre>${escapeHtml(text)}</pre><p>This page reloads when you save a correction.</p></html>`
}

function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (char) => `&#${char.charCodeAt(0)};`)
}
