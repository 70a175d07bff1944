// A query, a form, headers and cookies come as text. An app that takes only JSON carries none of this.
import type { StandardSchemaV1 } from '@standard-schema/spec'
import { andThen } from '../and-then.js'
import type { Fields } from './fields.js'
import { readShape } from './read-shape.js'
import { offerAgain } from './second-offer.js'
import { shaperFor, type TextTarget } from './shaper.js'

export type Validate = StandardSchemaV1['~standard']['validate']

/** Validates with each field as the kind of value that the schema asks for. */
export function textInputFor(target: TextTarget, schema: StandardSchemaV1): Validate {
  const shape = readShape(schema)
  const toInput = shaperFor(shape, target)
  const takesLists = target === 'query' || target === 'form'
  return (sent) => {
    const input = sent ? toInput(sent as Fields) : undefined
    return andThen(schema['~standard'].validate(input), (result) =>
      result.issues && takesLists && input ? offerAgain(schema, shape, input, result) : result,
    )
  }
}
