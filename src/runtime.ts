// What only some tables need. `_compiled.js` imports the parts that its routes use, so that an app
// carries no code for the others. Nothing else may import this entry.
export { folders } from './folders/support.js'
export { constraints } from './pipeline/constraints.js'
export { checkResponses as responses } from './schemas/check-responses.js'
export { textInputFor as text } from './schemas/text-inputs.js'
export { schemaSteps as schemas } from './schemas/validate.js'
