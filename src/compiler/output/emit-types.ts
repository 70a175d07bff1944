import type { RoutesFolder } from '../read/routes-folder.js'
import { HEADER, lines, quote, specifierOf } from './code.js'

/** The text of `_compiled.d.ts`. */
export function emitTypes({ root, list, types }: RoutesFolder): string {
  const patterns = list.routes
    .filter(({ fileIndex }) => fileIndex === undefined)
    .map(({ pattern }) => pattern)
  const schemas = types && quote(specifierOf(root, types.file).replace(/\.(m?)[jt]sx?$/, '.$1js'))
  return lines(
    HEADER,
    `import type { CompiledRoutes } from 'trieway'`,
    ...(types
      ? [
          `import type * as schemas from ${schemas}`,
          '',
          `type Output<Schema> = Schema extends { '~standard': { types?: { output: infer T } | undefined } } ? T : unknown`,
        ]
      : []),
    '',
    'declare const routes: CompiledRoutes',
    'export default routes',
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
    '}',
  )
}
