import { type Handler, url } from 'trieway'
import * as v from 'valibot'
import { endSession, returnPath, startSession } from '../_session.js'
import { signInForm } from '../_views/forms.js'
import { page } from '../_views/layout.js'

export const SignIn = v.object({ password: v.string() })

export const form: Handler = (c) => page(c, 'Sign in', signInForm())

export const signIn: Handler<'/sign-in', { form: typeof SignIn }> = async (c) => {
  if (await startSession(c, c.req.valid('form').password)) return c.redirect(returnPath(c), 303)
  const problem = c.env.ADMIN_PASSWORD
    ? 'That is not the password.'
    : 'Nobody can sign in until the secret ADMIN_PASSWORD is set.'
  return page(c, 'Sign in', signInForm([problem]), 403)
}

export const signOut: Handler = (c) => {
  endSession(c)
  return c.redirect(url(c, '/'), 303)
}
