import { get } from 'trieway'

// This file is mounted at /hello.
export default get('/{name}', (c, { name }) => c.text(`Hello, ${name}!`))
