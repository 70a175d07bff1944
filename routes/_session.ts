import { deleteCookie, getSignedCookie, setSignedCookie } from 'hono/cookie'
import { timingSafeEqual } from 'hono/utils/buffer'
import { url } from 'trieway'
import type { AppContext } from './_env.js'

const COOKIE = 'session'
const MAX_AGE_SECONDS = 7 * 24 * 60 * 60

/** The password also signs the cookie, so changing it ends every session. */
export async function startSession(c: AppContext, password: string): Promise<boolean> {
  const secret = c.env.ADMIN_PASSWORD
  if (!secret || !(await timingSafeEqual(secret, password))) return false
  await setSignedCookie(c, COOKIE, String(Date.now() + MAX_AGE_SECONDS * 1000), secret, {
    httpOnly: true,
    sameSite: 'Lax',
    secure: c.req.url.startsWith('https:'),
    maxAge: MAX_AGE_SECONDS,
  })
  return true
}

export function endSession(c: AppContext): void {
  deleteCookie(c, COOKIE)
}

export async function isSignedIn(c: AppContext): Promise<boolean> {
  const secret = c.env.ADMIN_PASSWORD
  return !!secret && Number(await getSignedCookie(c, secret, COOKIE)) > Date.now()
}

/** A visitor who opens a private page is sent to sign in. Any other request gets a 403. */
export async function authenticate(c: AppContext): Promise<'author' | Response | undefined> {
  if (await isSignedIn(c)) return 'author'
  return c.req.method === 'GET' ? c.redirect(signInLink(c)) : undefined
}

/** The sign-in page, told to lead back to the page that is being asked for. */
export function signInLink(c: AppContext): string {
  const signIn = url(c, '/sign-in')
  const { pathname, search } = new URL(c.req.url)
  if (pathname === signIn) return signIn + search
  const isWorthReturning = c.req.method === 'GET' && pathname !== url(c, '/')
  return isWorthReturning ? `${signIn}?next=${encodeURIComponent(pathname + search)}` : signIn
}

/** Where to go after signing in. Anyone can write the link, so it must stay on this site. */
export function returnPath(c: AppContext): string {
  const next = c.req.query('next') ?? ''
  const { origin } = new URL(c.req.url)
  const target = next.startsWith('/') && URL.canParse(next, origin) && new URL(next, origin)
  // A browser would read a path that starts with two slashes as another host.
  const isOurs = target && target.origin === origin && !target.pathname.startsWith('//')
  return isOurs ? target.pathname + target.search : url(c, '/')
}
