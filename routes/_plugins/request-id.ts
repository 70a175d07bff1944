import type { Plugin } from 'trieway'

export default {
  order: 10,
  onRequest: (c) => c.set('requestId', crypto.randomUUID()),
  onResponse: (c, response) => response.headers.set('X-Request-Id', c.get('requestId')),
} satisfies Plugin
