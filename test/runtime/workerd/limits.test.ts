import { beforeAll, expect, test } from 'vitest'
import { serve } from '../../support/worker.js'

let worker
beforeAll(async () => {
  worker = await serve({
    'routes/table.routes': String.raw`
      /l/{a}-{b}-{c}/map => _lengths
      /m/{a}-{b}-{c}x{d} => _lengths
      /side/{a:\d+}{b:\d+}{c:[a-z]+} => _lengths
      /span/{a:.+}/x/{b:.+}/y/{c:.+} => _lengths
      /counted/{a=Counted}-{b=Counted}-{c=Int} => _lengths
      /token/{t:[\w-]+} => _lengths
      /file/{name}.{ext:[a-z]+} => _lengths
      /poly/{p:\w+_\w+} => _lengths
      /* => _lengths#fallback`,
    'routes/_types.ts': `export const Counted = { '~standard': { validate(value) { globalThis.calls++; return { value } } } }`,
    'routes/_lengths.ts': `
      export default (c, args) => c.text(Object.values(args).map((text) => text.length).join())
      export const fallback = (c) => c.text('fallback')`,
    'routes/_plugins/count.ts': `export default {
      onRequest() { globalThis.calls = 0 },
      onResponse(c, { headers }) { headers.set('X-Calls', calls) },
    }`,
  })
})

const TOO_LONG = '414 414 URI Too Long'

test.each([
  ['15,000 hyphens', `/l/${'-'.repeat(15_000)}/map`, '200 14996,1,1'],
  ['15,000 hyphens and a wrong end', `/l/${'-'.repeat(15_000)}/nope`, '200 fallback'],
  ['15,000 hyphens that no split fits', `/m/${'-'.repeat(15_000)}`, '200 fallback'],
  ['7,000 segments that fit', `/span/a/x/b/y/${'c/'.repeat(7000)}`, '200 1,1,14000'],
  ['7,000 segments that no split fits', `/span/${'x/'.repeat(7000)}`, '200 fallback'],
  ['constraints side by side on short text', `/side/${'1'.repeat(60)}`, '200 fallback'],
  ['constraints side by side on long text', `/side/${'1'.repeat(15_000)}`, TOO_LONG],
  ['a token of 4,000 characters', `/token/${'a'.repeat(4000)}`, '200 4000'],
  ['a token of 4,000 characters in a mixed segment', `/file/${'a.'.repeat(2000)}txt`, '200 3999,3'],
  ['a polynomial regex within its limit', `/poly/${'_'.repeat(500)}`, '200 500'],
  ['a polynomial regex past its limit', `/poly/${'_'.repeat(2000)}`, TOO_LONG],
  ['a path at the limit', `/${'a'.repeat(16_383)}`, '200 fallback'],
  ['a path past the limit', `/${'a'.repeat(16_384)}`, TOO_LONG],
  ['a path past the limit before decoding', `/${'%61'.repeat(5462)}`, TOO_LONG],
])('%s', async (_, path, answer) => expect(await worker.ask(`GET ${path}`)).toBe(answer))

test('a schema is called a bounded number of times', async () => {
  const response = await worker.fetch(`/counted/${'a-'.repeat(200)}a`)
  expect(response.status).toBe(414)
  expect(Number(response.headers.get('X-Calls'))).toBeLessThan(2000)
})
