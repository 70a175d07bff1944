import { captureVariant } from './capture.js'
import { hidesPrivatePath } from './tidied-path.js'
import { unpackParts } from './variant.js'

/** What a table needs if it has more than text and plain placeholders. */
export const constraints = { captureVariant, unpackParts, hidesPrivatePath }

export type Constraints = typeof constraints
