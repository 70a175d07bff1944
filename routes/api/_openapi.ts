import type { OpenApiOptions } from 'trieway/openapi'

export default {
  title: 'Weblog',
  version: '1.0.0',
  securitySchemes: {
    session: {
      type: 'apiKey',
      in: 'cookie',
      name: 'session',
      description: 'Set by POST /sign-in.',
    },
  },
} satisfies OpenApiOptions
