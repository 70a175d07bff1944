import type { Context } from 'hono'
import { HTTPException } from 'hono/http-exception'
import { MethodNotAllowed, type ValidationError } from '../errors.js'
import { addMissingHeaders, copyOf, type HeaderList } from '../hono/response.js'
import { preferredType } from './accept.js'
import { renderStatus } from './status-page.js'

/** Hono too knows its exceptions by this method, since an app may hold two copies of the class. */
export function isException(error: Error): error is HTTPException {
  return 'getResponse' in error
}

function hasOwnMethod(error: Error): error is HTTPException {
  return isException(error) && error.getResponse !== HTTPException.prototype.getResponse
}

/** The answer to an error that no hook has answered. */
export async function defaultPage(c: Context, error: Error): Promise<Response> {
  if (!isException(error)) return renderStatus(c, 500)
  const { status, message, res } = error
  if (!res && !hasOwnMethod(error)) {
    const { name, safeIssues } = error as ValidationError
    const repeatsName = message.replaceAll(' ', '').toLowerCase() === name.toLowerCase()
    return renderStatus(c, status, status < 500 && !repeatsName ? message : '', safeIssues)
  }
  // An exception's own body is kept. Where that is bare text, it is dressed as the client asks.
  const own =
    res && status >= 500
      ? new Response('', { status, headers: res.headers })
      : await error.getResponse()
  const isText = own.headers.get('Content-Type')?.startsWith('text/plain')
  const isSecret = own.status >= 500 && (isText || res)
  if (!isSecret && !(isText && preferredType(c) !== 'text/plain')) return own
  const page = renderStatus(c, own.status, isSecret ? '' : await own.text())
  for (const [name, value] of headersBesideBody(own)) {
    page.headers[/^(vary|set-cookie)$/.test(name) ? 'append' : 'set'](name, value)
  }
  return page
}

function headersBesideBody(response: Response | undefined): HeaderList {
  return [...(response?.headers ?? [])].filter(
    ([name]) => !/^content-(type|length|encoding)$/.test(name),
  )
}

/** Gives a hook's page the headers of the exception's own response, if the status is the same. */
export async function withHeadersOf(error: Error, page: Response): Promise<Response> {
  const { res, status } = error as HTTPException
  const own = res ?? (hasOwnMethod(error) ? await error.getResponse() : undefined)
  const isSame = (res ? status : own?.status) === page.status
  return isSame ? addMissingHeaders(page, headersBesideBody(own)) : page
}

/** Adds the headers that give a status its meaning. `dropped` were set before the throw. */
export function withStatusHeaders(page: Response, dropped: HeaderList, error?: Error): Response {
  const { status } = page
  if (status === 405 && error instanceof MethodNotAllowed) {
    page = copyOf(page)
    page.headers.set('Allow', error.allowed.join(', '))
  }
  const isNeeded = ([name]: HeaderList[0]): boolean =>
    status === 304
      ? !/^content-(?!location)|^transfer/.test(name)
      : name === (status === 416 ? 'content-range' : status < 400 && 'location')
  return addMissingHeaders(page, dropped.filter(isNeeded))
}
