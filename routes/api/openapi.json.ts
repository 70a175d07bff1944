import { get } from 'trieway'
import { type OpenApiDocument, openapi } from 'trieway/openapi'
import routes from '../_compiled.js'
import options from './_openapi.js'

let document: OpenApiDocument | undefined

export default get(
  '/',
  async () => {
    document ??= await openapi(routes, options)
    return Response.json(document)
  },
  { summary: 'Get this document' },
)
