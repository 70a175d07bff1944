import { createApp, NotFound, statusPage } from 'trieway'
import routes from '../routes/_compiled.js'

export default createApp(routes, {
  // Gets everything that is thrown. Return nothing to keep the default page.
  handleException: (c, error) =>
    error instanceof NotFound ? statusPage(c, 404, 'There is no page here.') : undefined,
})
