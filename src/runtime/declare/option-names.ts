/** The options of a route. The build, the loader and `Router` refuse any other. */
export const ROUTE_OPTIONS: readonly string[] = [
  'access',
  'use',
  'query',
  'json',
  'form',
  'header',
  'cookie',
  'maxBodyBytes',
  'summary',
  'description',
  'tags',
  'operationId',
  'deprecated',
  'responses',
]

export const ACCESS: readonly unknown[] = ['public', 'optional', 'private']

export const HOOKS: readonly string[] = ['onRequest', 'onMatch', 'onResponse', 'onError']
