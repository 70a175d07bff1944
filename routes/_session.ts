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
  return c.req.method === 'GET' ? c.redirect(url(c, '/sign-in')) : undefined
}
