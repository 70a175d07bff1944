import * as v from 'valibot'

const text = (label: string, maxLength: number): v.GenericSchema<string> =>
  v.pipe(
    v.string(`${label} must be text.`),
    v.trim(),
    v.nonEmpty(`${label} must not be empty.`),
    v.maxLength(maxLength, `${label} must be at most ${maxLength} characters.`),
    // XML, and so the feed, has no way to write these.
    v.regex(
      /^(?:[\t\r\n]|[^\p{Cc}\p{Cs}\ufffe\uffff])*$/u,
      `${label} must hold no control character.`,
    ),
  )

export const Draft = v.object({ title: text('The title', 120), body: text('The text', 20_000) })
export type Draft = v.InferOutput<typeof Draft>
