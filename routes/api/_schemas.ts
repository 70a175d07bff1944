import * as v from 'valibot'

export const Post = v.object({
  id: v.pipe(v.number(), v.integer()),
  slug: v.string(),
  title: v.string(),
  body: v.string(),
  published: v.pipe(v.string(), v.isoTimestamp()),
  updated: v.pipe(v.string(), v.isoTimestamp()),
})

export const Listing = v.object({
  posts: v.array(Post),
  nextPage: v.optional(v.pipe(v.number(), v.integer())),
})
