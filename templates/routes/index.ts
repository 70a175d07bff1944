import { get } from 'trieway'

export default get('/', (c) => c.text('It works. Now try /hello/world'))
