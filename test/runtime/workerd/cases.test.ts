import { readFileSync } from 'node:fs'
import { beforeAll, describe, expect, test } from 'vitest'
import { echoHandlers } from '../../support/project.js'
import { AUTHENTICATE, SIGNED_IN, serve } from '../../support/worker.js'

// The expected values are model-labelled.
const groups = JSON.parse(readFileSync(new URL('./cases.json', import.meta.url), 'utf8'))

describe.each(groups)('$name', ({ routes, options = {}, requests }) => {
  let worker
  beforeAll(async () => {
    const names = routes.map((row) => /=> (\w+)/.exec(row)[1])
    worker = await serve(
      {
        'routes/table.routes': routes.join('\n').replaceAll('=> ', '=> _handlers#'),
        'routes/_handlers.ts': echoHandlers(names),
      },
      `${AUTHENTICATE}, ...${JSON.stringify(options)}`,
    )
  })

  test.each(requests)(
    '$request',
    async ({ request, signedIn, status, handler, args, allow, location }) => {
      const [method, path] = request.split(' ')
      const response = await worker.fetch(path, { method, ...(signedIn && SIGNED_IN) })
      await response.text()
      const { headers } = response
      expect({
        status: response.status,
        ...JSON.parse(decodeURIComponent(headers.get('X-Echo') ?? '{}')),
        allow: headers.get('Allow') ?? undefined,
        location: headers.get('Location') ?? undefined,
      }).toEqual({ status, handler, args, allow, location })
    },
  )
})
