import { join } from 'node:path'
import { capturesOf } from '../../../routing/table/segments.js'
import type { AppSettings } from '../read/app-settings.js'
import type { RoutesFolder } from '../read/routes-folder.js'
import { HEADER, lines, pathFrom, quote } from './code.js'
import { optionalKeys, untypedKeys } from './declaration-keys.js'
import { emitApi, typeSpecifierOf } from './emit-api.js'

/** The text of `_compiled.d.ts`. */
export function emitTypes(folder: RoutesFolder, app: AppSettings): string {
  const { root, list, types } = folder
  const patterns = list.routes
    .filter(({ fileIndex }) => fileIndex === undefined)
    .map(({ pattern }) => pattern)
  const optional = optionalKeys(folder, app)
  const stating = folder.middleware.filter(({ hasResponses }) => hasResponses)
  return lines(
    HEADER,
    // Checking this file would work out all of Api, and fault a route module in JavaScript.
    '// @ts-nocheck',
    `import type { Hono } from 'hono'`,
    `import type { ApiDeclarations as Declarations, ApiEndpoint as Endpoint, CompiledRoutes } from 'trieway'`,
    ...(types
      ? [
          `import type * as schemas from ${typeSpecifierOf(root, types.file)}`,
          '',
          `type Output<Schema> = Schema extends { '~standard': { types?: { output: infer T } | undefined } } ? T : unknown`,
        ]
      : []),
    '',
    'declare const routes: CompiledRoutes',
    'export default routes',
    '',
    ...emitApi(folder, app),
    'export {}',
    '',
    `declare module 'trieway' {`,
    '  interface Types {',
    ...(types?.names.map(
      (name) => `    ${quote(name)}: Output<(typeof schemas)[${quote(name)}]>`,
    ) ?? []),
    '  }',
    '  interface Patterns {',
    [...new Set(patterns)]
      .sort()
      .map((pattern) => `    ${quote(pattern)}: true`)
      .join('\n'),
    '  }',
    ...section('Mounts', mountsOf(folder)),
    ...section('Untyped', untypedKeys(folder)),
    ...section('OptionalRoutes', [...optional.keys()], (key) => quote(optional.get(key) as string)),
    ...section(
      'FolderResponses',
      stating.map(({ file }) => pathFrom(root, file)),
      (path) => `(typeof import(${typeSpecifierOf(root, join(root, path))}))["responses"]`,
    ),
    ...section('Settings', app.checksResponses ? ['checkResponses'] : []),
    '}',
  )
}

function section(
  name: string,
  keys: string[],
  typeAt = (_key: string): string => 'true',
): string[] {
  if (!keys.length) return []
  return [
    `  interface ${name} {`,
    keys.map((key) => `    ${quote(key)}: ${typeAt(key)}`).join('\n'),
    '  }',
  ]
}

/** The placeholders that the names of files and folders supply, as a pattern for each module. */
function mountsOf({ root, list }: RoutesFolder): string[] {
  const mounts = list.routes.map(({ data, variants }) => {
    const inBrackets = pathFrom(root, data.place.file).matchAll(/\[(?:\.{3})?([^[\]=]+)/g)
    const names = [...inBrackets].map(([, name]) => name?.normalize())
    return (variants[0]?.segments ?? [])
      .flatMap((segment) =>
        capturesOf([segment])
          .filter(({ name }) => names.includes(name))
          .map(
            ({ name, type }) => `/{${name}${segment.optional ? '?' : ''}${type ? `=${type}` : ''}}`,
          ),
      )
      .join('')
  })
  return [...new Set(mounts)].filter(Boolean).sort()
}
