import type { Context } from 'hono'
import type { ContentfulStatusCode, StatusCode } from 'hono/utils/http-status'
import type { StatusPage } from '../declare/responses.js'
import type { ValidationIssue } from '../errors.js'
import { preferredType } from './accept.js'
import { titleOf } from './titles.js'

const STYLE =
  ':root{color-scheme:light dark}body{font:1rem/1.5 system-ui,sans-serif;max-width:36rem;margin:20vh auto;padding:0 1.5rem;overflow-wrap:anywhere}h1{line-height:1.2}small{display:block;opacity:.65}'

/** A page for a status: HTML, RFC 9457 problem JSON or text, as the request's `Accept` prefers. */
export function statusPage<Status extends number>(
  c: Context,
  status: Status,
  message?: string,
): number extends Status ? Response : StatusPage<Status & StatusCode> {
  return renderStatus(c, status, message) as never
}

/** The headers of each type of page. Going through the context adds 69% to a 404. */
const HEADERS: Record<string, Headers> = {}

/** `isUntouched` says that the context holds no headers. */
export function renderStatus(
  c: Context,
  status: number,
  message?: string,
  issues?: ValidationIssue[],
  isUntouched?: boolean,
): Response {
  if (status === 204 || status === 205 || status === 304) return c.body(null, status)
  const title = titleOf(status)
  const detail = (message !== title && message) || undefined
  const lines = issues?.map(
    ({ path, message }) => (path.length ? `${path.join('.')}: ` : '') + message,
  )
  const type = preferredType(c)
  const isJson = type.endsWith('json')
  let body = `${status} ${title}`
  for (const line of [detail, ...(lines ?? [])]) if (line) body += `\n${line}`
  if (isJson) {
    body = JSON.stringify({ type: 'about:blank', title, status, detail, issues })
  } else if (type === 'text/html') {
    body =
      `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">` +
      `${element('title', `${status} ${title}`)}<style>${STYLE}</style>` +
      `<main><h1>${element('small', status)} ${title}</h1>${detail ? element('p', detail) : ''}` +
      `${lines ? `<ul>${lines.map((line) => element('li', line)).join('')}</ul>` : ''}</main></html>`
  }
  const headers = {
    'Content-Type': isJson ? type : `${type}; charset=UTF-8`,
    'X-Content-Type-Options': 'nosniff',
  }
  if (isUntouched) {
    HEADERS[type] ??= new Headers({ ...headers, Vary: 'Accept' })
    return new Response(body, { status, headers: HEADERS[type] })
  }
  const response = c.body(body, status as ContentfulStatusCode, headers)
  response.headers.append('Vary', 'Accept')
  return response
}

function element(tag: string, text: string | number): string {
  return `<${tag}>${`${text}`.replace(/[&<>"']/g, (char) => `&#${char.charCodeAt(0)};`)}</${tag}>`
}
