// In older Hono 4, the default router skips `/:org/*` on the way to `/:id/keys`. An app escapes that
// if any two of its routes clash, since TrieRouter then takes over. Loading those routes lazily must
// not bring the flaw back, and with it a skipped guard.
import { HonoBase } from 'hono/hono-base'
import { RegExpRouter } from 'hono/router/reg-exp-router'

/** A host that has no other router shows one of these in its error. */
const CLASHING: string[] = [
  '/lazy-needs-TrieRouter-or-a-newer-Hono/:a',
  '/lazy-needs-TrieRouter-or-a-newer-Hono/b/:c',
]

let isFlawed: boolean | undefined

function skipsRenamedGuard(): boolean {
  const router = new RegExpRouter<0>()
  router.add('ALL', '/:a/*', 0)
  router.add('GET', '/:b/c', 0)
  return router.match('GET', '/1/c')[0].length < 2
}

/** Paths that a flawed `RegExpRouter` refuses together. None where the installed one is sound. */
export function pathsAgainstFlawedRouter(): string[] {
  isFlawed ??= 'mount' in HonoBase.prototype && skipsRenamedGuard()
  return isFlawed ? CLASHING : []
}
