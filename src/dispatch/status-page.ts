import type { Context } from 'hono'
import type { ContentfulStatusCode } from 'hono/utils/http-status'
import type { ValidationIssue } from '../errors.js'

const TITLES: Record<number, string> = {
  400: 'Bad Request',
  401: 'Unauthorized',
  402: 'Payment Required',
  403: 'Forbidden',
  404: 'Not Found',
  405: 'Method Not Allowed',
  406: 'Not Acceptable',
  408: 'Request Timeout',
  409: 'Conflict',
  410: 'Gone',
  412: 'Precondition Failed',
  413: 'Content Too Large',
  414: 'URI Too Long',
  415: 'Unsupported Media Type',
  422: 'Unprocessable Content',
  429: 'Too Many Requests',
  500: 'Internal Server Error',
  501: 'Not Implemented',
  502: 'Bad Gateway',
  503: 'Service Unavailable',
  504: 'Gateway Timeout',
}

const STYLE =
  ':root{color-scheme:light dark}body{font:1rem/1.5 system-ui,sans-serif;max-width:36rem;margin:20vh auto;padding:0 1.5rem;overflow-wrap:anywhere}h1{line-height:1.2}small{display:block;opacity:.65}'

/** A page for a status: HTML, RFC 9457 problem JSON or text, as the request's `Accept` prefers. */
export function statusPage(c: Context, status: number, message?: string): Response {
  return renderStatus(c, status, message)
}

export function renderStatus(
  c: Context,
  status: number,
  message?: string,
  issues?: ValidationIssue[],
): Response {
  const title = TITLES[status] ?? (status < 400 ? 'Status' : 'Error')
  const detail = (message !== title && message) || undefined
  const lines = issues?.map(
    ({ path, message }) => (path.length ? `${path.join('.')}: ` : '') + message,
  )
  const format = preferredFormat(c)
  let type = 'text/plain; charset=UTF-8'
  let body = [`${status} ${title}`, detail, ...(lines ?? [])].filter(Boolean).join('\n')
  if (format === 'json') {
    type = 'application/problem+json'
    body = JSON.stringify({ type: 'about:blank', title, status, detail, issues })
  } else if (format === 'html') {
    type = 'text/html; charset=UTF-8'
    body =
      `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">` +
      `${element('title', `${status} ${title}`)}<style>${STYLE}</style>` +
      `<main><h1>${element('small', status)} ${title}</h1>${detail ? element('p', detail) : ''}` +
      `${lines ? `<ul>${lines.map((line) => element('li', line)).join('')}</ul>` : ''}</main></html>`
  }
  const response = c.body(body, status as ContentfulStatusCode, {
    'Content-Type': type,
    'X-Content-Type-Options': 'nosniff',
  })
  response.headers.append('Vary', 'Accept')
  return response
}

function element(tag: string, text: string | number): string {
  return `<${tag}>${`${text}`.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`)}</${tag}>`
}

/** The acceptable format of the highest quality. A wildcard counts as text, and loses ties. */
export function preferredFormat(c: Context): string {
  let best = 'text'
  let bestQuality = 0
  for (const range of c.req.header('Accept')?.toLowerCase().split(',') ?? []) {
    const [, format] = /^[^;]*[/+](html|json|plain|\*)\s*(;|$)/.exec(range) ?? []
    const quality = Number(/;\s*q=([\d.]+)/.exec(range)?.[1] ?? 1) - (format === '*' ? 1e-4 : 0)
    if (format && quality > bestQuality) {
      best = format === 'html' || format === 'json' ? format : 'text'
      bestQuality = quality
    }
  }
  return best
}
