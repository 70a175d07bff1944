import assert from 'node:assert/strict'
import * as fc from 'fast-check'
import { createApp } from 'trieway'
import { Router } from 'trieway/router'
import * as v from 'valibot'
import { expect, test } from 'vitest'
import * as z4 from 'zod'
import * as z3 from 'zod/v3'
import { runs } from '../../routing/property/tables.js'

const zod = (z, { leaves = [], checked = [] }) => ({
  leaves: [
    z.string(),
    z.number(),
    z.boolean(),
    z.literal(1),
    z.enum(['a', 'on']),
    z.unknown(),
    z.coerce.boolean(),
    z.string().transform(Number),
    z.preprocess((value) => value === 'on', z.boolean()),
    ...leaves,
  ],
  checked: [z.coerce.number(), z.string().min(2), ...checked],
  wrappers: [
    (inner) => inner.optional(),
    (inner) => inner.nullable(),
    (inner) => inner.default('a'),
    (inner) => inner.brand('brand'),
    (inner) => inner.readonly(),
    (inner) => inner.refine(() => true),
    (inner) => inner.transform((value) => ({ value })),
    (inner) => z.unknown().pipe(inner),
    (inner) => z.lazy(() => inner),
  ],
  prepared: (inner) => z.preprocess((value) => value, inner),
  array: z.array,
  union: z.union,
  objects: [
    z.object,
    (fields) => z.object(fields).passthrough(),
    (fields) => z.object(fields).strict(),
    (fields) => z.intersection(z.object(fields), z.object({})),
    (fields) => z.record(z.string(), Object.values(fields)[0]),
  ],
})

const LIBRARIES = {
  'zod 4': zod(z4, { checked: [z4.stringbool()] }),
  'zod 3': zod(z3, { leaves: [z3.nativeEnum({ 0: 'None', None: 0 })] }),
  valibot: {
    leaves: [
      v.string(),
      v.number(),
      v.boolean(),
      v.literal(1),
      v.picklist(['a', 'on', 0]),
      v.unknown(),
      v.pipe(v.unknown(), v.transform(Boolean), v.boolean()),
    ],
    checked: [v.pipe(v.string(), v.transform(Number), v.number())],
    wrappers: [
      (inner) => v.optional(inner),
      (inner) => v.nullable(inner),
      (inner) => v.nullish(inner, 'a'),
      (inner) => v.pipe(inner, v.brand('brand'), v.readonly()),
      (inner) => v.pipe(v.unknown(), inner),
      (inner) => v.lazy(() => inner),
    ],
    prepared: (inner) =>
      v.pipe(
        v.unknown(),
        v.transform((value) => value),
        inner,
      ),
    array: v.array,
    union: v.union,
    objects: [
      v.object,
      v.looseObject,
      v.strictObject,
      (fields) => v.intersect([v.object(fields), v.object({})]),
      (fields) => v.record(v.string(), Object.values(fields)[0]),
    ],
  },
}

const NAMES = ['a', 'b[]', 'c.d', 'c[d]']
const text = fc.constantFrom('a', '1', '0', '', 'true', 'false', 'on', '0x10')

function schemas({ leaves, checked, wrappers, prepared, array, union, objects }) {
  const wrapped = (inner) =>
    fc.oneof(
      inner,
      fc.tuple(fc.constantFrom(...wrappers), inner).map(([wrap, schema]) => wrap(schema)),
    )
  const plainOf = (choices) => {
    const leaf = wrapped(fc.constantFrom(...choices))
    return fc.oneof(
      leaf,
      leaf.map((item) => array(item)),
    )
  }
  const plain = plainOf([...leaves, ...checked])
  // A union's member is chosen by its kind, and not by what its checks would say.
  const member = plainOf(leaves)
  const field = fc.oneof(
    wrapped(plain),
    wrapped(fc.tuple(member, member).map((members) => union(members))),
    plain.map(prepared),
  )
  return fc
    .tuple(
      fc.constantFrom(...objects),
      fc.dictionary(fc.constantFrom(...NAMES), field, { minKeys: 1, maxKeys: 2 }),
    )
    .map(([object, fields]) => [object({ ...fields }), Object.keys(fields)])
}

test.each(Object.keys(LIBRARIES))(
  'a query that %s takes as text, or as lists of one, is not changed by reading its shape',
  async (library) => {
    let passes = 0
    const values = fc.array(fc.array(text, { maxLength: 2 }), { minLength: 3, maxLength: 3 })
    const queries = fc.array(values, { minLength: 6, maxLength: 6 })
    await fc.assert(
      fc.asyncProperty(schemas(LIBRARIES[library]), queries, async ([schema, names], all) => {
        // Without its library's members, a schema is given text and then lists.
        const unread = { '~standard': { validate: schema['~standard'].validate } }
        const echo = (c) => c.json(c.req.valid('query'))
        const router = new Router()
        router.add({ pattern: '/read', target: echo, query: schema })
        router.add({ pattern: '/unread', target: echo, query: unread })
        const app = createApp(router)
        for (const sent of all) {
          const query = new URLSearchParams(
            [...names, 'e.f'].flatMap((name, i) => sent[i].map((value) => [name, value])),
          )
          const expected = await app.request(`/unread?${query}`)
          if (!expected.ok) continue
          passes++
          const answer = await app.request(`/read?${query}`)
          assert.equal(await answer.text(), await expected.text(), `${query}`)
        }
      }),
      runs(300),
    )
    expect(passes).toBeGreaterThan(200)
  },
)
