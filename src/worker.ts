import { createApp, NotFound, statusPage } from 'trieway'
import routes from '../routes/_compiled.js'
import type { AppContext } from '../routes/_env.js'
import { DuplicateTitle } from '../routes/_model/errors.js'
import { authenticate } from '../routes/_session.js'

const wantsPage = ({ req }: AppContext): boolean =>
  !req.path.startsWith('/api/') && !req.header('Accept')?.includes('json')

export default createApp(routes, {
  authenticate,
  async handleException(c, error) {
    if (error instanceof DuplicateTitle) return statusPage(c, 409, error.message)
    if (!(error instanceof NotFound && wantsPage(c))) return undefined
    // Imported here, so that the layout is no part of a cold start.
    const { notFoundPage } = await import('../routes/_views/not-found.js')
    return notFoundPage(c)
  },
})
