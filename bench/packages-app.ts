// An ordinary Hono app with real packages. It knows nothing of Trieway, and needs no network.
import { createHmac } from 'node:crypto'
import type { Files } from './contenders.ts'
import type { Exchange } from './measure/isolates.ts'

/** A sub-app, and a request for it. */
export interface Feature {
  title: string
  name: string
  source: string
  exchange: Exchange
}

const WEBHOOK_SECRET = 'whsec_bench'

function signedWebhook(): Exchange {
  const body = JSON.stringify({ object: 'event', id: 'evt_7', type: 'invoice.paid' })
  const time = Math.floor(Date.now() / 1000)
  const signature = createHmac('sha256', WEBHOOK_SECRET).update(`${time}.${body}`).digest('hex')
  return {
    method: 'POST',
    path: '/billing/webhook',
    headers: { 'Stripe-Signature': `t=${time},v1=${signature}` },
    body,
    expected: ['{"received":"invoice.paid"}'],
  }
}

export const WITHOUT_PACKAGE: Feature = {
  title: 'Uses no package',
  name: 'users',
  source: `export default new Hono()
    .get('/', (c) => c.json([{ id: '7' }]))
    .get('/:id', (c) => c.json({ id: c.req.param('id') }))
    .put('/:id', async (c) => c.json(await c.req.json()))`,
  exchange: { method: 'GET', path: '/users/7', expected: ['{"id":"7"}'] },
}

export const FEATURES: Feature[] = [
  WITHOUT_PACKAGE,
  {
    title: 'Uses the S3 client',
    name: 'files',
    // The stub's ETag is the request's Authorization, so the answer shows that it was signed.
    source: `import { PutObjectCommand, S3Client } from '@aws-sdk/client-s3'
      const handle = async ({ headers }) => ({
        response: { statusCode: 200, headers: { etag: headers.authorization }, body: new Response('').body },
      })
      let client
      export default new Hono().put('/:key', async (c) => {
        client ??= new S3Client({
          region: 'eu-west-1',
          credentials: { accessKeyId: 'bench', secretAccessKey: 'bench' },
          requestHandler: { handle },
        })
        const put = new PutObjectCommand({ Bucket: 'files', Key: c.req.param('key'), Body: await c.req.text() })
        return c.json({ etag: (await client.send(put)).ETag })
      })`,
    exchange: {
      method: 'PUT',
      path: '/files/one.json',
      body: '{"title":"One"}',
      expected: ['"etag":"AWS4-HMAC-SHA256 Credential=bench/', '/eu-west-1/s3/', 'Signature='],
    },
  },
  {
    title: 'Uses `stripe`',
    name: 'billing',
    // The signature is made as the benchmark starts, so it has to be good for a day.
    source: `import Stripe from 'stripe'
      let stripe
      export default new Hono().post('/webhook', async (c) => {
        stripe ??= new Stripe('sk_test_bench')
        const event = await stripe.webhooks.constructEventAsync(
          await c.req.text(), c.req.header('Stripe-Signature'), '${WEBHOOK_SECRET}', 86400)
        return c.json({ received: event.type })
      })`,
    exchange: signedWebhook(),
  },
  {
    title: 'Uses `marked`',
    name: 'pages',
    source: `import { marked } from 'marked'
      export default new Hono().post('/preview', async (c) => c.html(marked.parse((await c.req.json()).text)))`,
    exchange: {
      method: 'POST',
      path: '/pages/preview',
      body: JSON.stringify({ text: '# One\n\nSome *words*, and a [link](/two).\n\n- a\n- b' }),
      expected: ['<h1>One</h1>', '<em>words</em>', '<a href="/two">link</a>', '<li>b</li>'],
    },
  },
]

/** The source of the app that has these features. */
export function appWith(features: Feature[]): Files {
  const hono = `import { Hono } from 'hono'`
  return {
    ...Object.fromEntries(
      features.map((each) => [`src/${each.name}.ts`, `${hono}\n${each.source}`]),
    ),
    'src/worker.ts': [
      hono,
      `import { cors } from 'hono/cors'`,
      ...features.map(({ name }) => `import ${name} from './${name}.js'`),
      'const app = new Hono().use(cors())',
      ...features.map(({ name }) => `app.route('/${name}', ${name})`),
      'export default app',
    ].join('\n'),
  }
}
