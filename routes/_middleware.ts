import { csrf } from 'hono/csrf'

export default csrf()
