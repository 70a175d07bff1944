import * as v from 'valibot'

export const ListQuery = v.object({
  q: v.optional(v.pipe(v.string(), v.trim()), ''),
  page: v.optional(
    v.pipe(
      v.string(),
      v.regex(/^[1-9]\d{0,5}$/, 'The page must be a number from 1 up.'),
      v.transform(Number),
    ),
    '1',
  ),
})
