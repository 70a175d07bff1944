import { get } from 'trieway'

// Only a caller whom authenticate in src/worker.ts admits gets here. Try it:
// curl -H 'Authorization: Bearer local-token' http://localhost:8787/me
export default get('/', (c) => c.text(`Signed in as ${c.get('user')}`), { access: 'private' })
