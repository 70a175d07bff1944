// A query, a form, headers and cookies come as text. An app that takes only JSON carries none of this.
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { readShape } from './read-shape.js'
import type { Target } from './refusals.js'
import { secondOfferFor } from './second-offer.js'
import { shaperFor } from './shaper.js'

export interface TextInput {
  /** Gives each field as the kind of value that the schema asks for. */
  toInput: ReturnType<typeof shaperFor>
  offerAgain: ReturnType<typeof secondOfferFor> | undefined
}

export function textInputFor(target: Exclude<Target, 'json'>, schema: StandardSchemaV1): TextInput {
  const shape = readShape(schema)
  const takesLists = target === 'query' || target === 'form'
  return {
    toInput: shaperFor(shape, target),
    offerAgain: takesLists ? secondOfferFor(schema, shape) : undefined,
  }
}
