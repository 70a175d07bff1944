import { createApp, statusPage } from 'trieway'
import routes from '../routes/_compiled.js'
import { DuplicateTitle } from '../routes/_model/errors.js'
import { authenticate } from '../routes/_session.js'

export default createApp(routes, {
  authenticate,
  handleException: (c, error) =>
    error instanceof DuplicateTitle ? statusPage(c, 409, error.message) : undefined,
})
