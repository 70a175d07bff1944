// An existing Hono app whose sub-apps are unchanged, mounted with `lazy()` and without.
import type { Files } from '../contenders.ts'
import { type App, eagerEntry, indexesOf, subApps } from '../modular-app.ts'
import { type Upload, uploadFromInit } from '../project.ts'

export const APP: App = { size: 100, library: 'zod' }
const LAYOUTS = new Map([
  ['Each on a prefix', false],
  ['All on `/`, with `paths`', true],
])

function mountOf(index: number, onRoot: boolean): string {
  const loader = `() => import('./m${index}.js')`
  return onRoot
    ? `app.route('/', lazy(${loader}, { paths: ['/m${index}/*'] }))`
    : `app.route('/m${index}', lazy(${loader}))`
}

function lazyEntry(indexes: number[], onRoot: boolean, hasTrie = false): Files {
  return {
    'src/worker.ts': [
      `import { Hono } from 'hono'`,
      `import { lazy } from 'trieway'`,
      hasTrie ? `import { TrieRouter } from 'hono/router/trie-router'` : '',
      `const app = new Hono(${hasTrie ? '{ router: new TrieRouter() }' : ''})`,
      ...indexes.map((i) => mountOf(i, onRoot)),
      'export default app',
    ].join('\n'),
  }
}

export const LAZY = 'With `lazy()`'
export const LAZY_TRIE = 'With `lazy()` and `TrieRouter`'
export const EAGER = 'Everything imported'

/** For each layout, the uploads of a project from `init`. */
export function buildLayouts(): Map<string, Map<string, Upload>> {
  const indexes = indexesOf(APP)
  const uploadsOf = (onRoot: boolean): Map<string, Upload> => {
    const files = subApps(APP, { onRoot })
    return new Map([
      [LAZY, uploadFromInit({ ...files, ...lazyEntry(indexes, onRoot) })],
      [LAZY_TRIE, uploadFromInit({ ...files, ...lazyEntry(indexes, onRoot, true) })],
      [EAGER, uploadFromInit({ ...files, ...eagerEntry(indexes, { onRoot }) })],
    ])
  }
  return new Map([...LAYOUTS].map(([layout, onRoot]) => [layout, uploadsOf(onRoot)]))
}
