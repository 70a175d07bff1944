// What only some tables need. `_compiled.js` imports the parts that its routes use, so that an app
// carries no code for the others. Nothing else may import this entry.
export { folders } from './runtime/app/with-folders.js'
export { constraints } from './runtime/pipeline/constraints.js'
export { checkResponses as responses } from './runtime/schemas/check-responses.js'
export { textInputFor as text } from './runtime/schemas/text-inputs.js'
export { schemaSteps as schemas } from './runtime/schemas/validate.js'
