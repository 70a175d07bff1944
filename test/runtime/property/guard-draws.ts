// Projects and requests for the guards' test. They are drawn as data and then written out, so that
// the rules in guard-rules.ts need neither Trieway's parser nor its compiler.
import { join } from 'node:path'
import * as fc from 'fast-check'

export const segmentsOf = (path) => path.split('/').filter(Boolean)
export const isGroup = (name) => name.startsWith('(')

const access = fc.constantFrom(undefined, undefined, undefined, 'private', 'public')

/** A part is one segment of a pattern: a `text`, or a placeholder with a `name`. */
function partOfFolder(segment) {
  const name = /^\[+\.*(\w+)/.exec(segment)?.[1]
  if (!name) return { written: segment, text: segment }
  if (segment.startsWith('[[')) return { written: `{${name}?}`, name, isOptional: true }
  if (segment.startsWith('[.')) return { written: `{${name}:.+}`, name, spans: true }
  return { written: `{${name}}`, name }
}

function partOfPattern(segment, name) {
  if (segment === '*') return { written: '*', name: '*', spans: true }
  if (!segment.includes('N')) return { written: segment, text: segment }
  return {
    written: segment.replace('N', name),
    name,
    isOptional: segment.includes('?'),
    spans: segment.includes('.+'),
    suffix: segment.endsWith('.json') ? '.json' : '',
  }
}

const partsOf = (dir) =>
  segmentsOf(dir)
    .filter((name) => !isGroup(name))
    .map(partOfFolder)
export const patternOf = (parts) => `/${parts.map((part) => part.written).join('/')}`

const DIRS = [
  ...['', 'a', '@me', '[id]', 'a/[id]', '[id]/a', 'a/[id]/[key]', '[key]/@me/[id]', 'a/a'],
  ...['(g)', '(g)/a', '(g)/[id]', '(g)/(h)', 'a/(h)', '(h)/a/[id]'],
  ...['[[lang]]', '[[lang]]/a', 'a/[[id]]', '(g)/[[lang]]/@me', 'a/[...rest]', '@me/[...rest]'],
]

const folder = fc
  .record({
    // The short paths come more often, so that folders lie inside each other.
    dir: fc.constantFrom('', '', 'a', 'a', '(g)', ...DIRS),
    access: fc.constantFrom(undefined, 'private', 'public'),
    hasMiddleware: fc.constantFrom(true, true, true, false),
  })
  .map((drawn) => ({ ...drawn, parts: partsOf(drawn.dir) }))

const SEGMENTS = [
  'a',
  'a',
  'a',
  '@me',
  '{N}',
  ':N',
  '{N=Int}',
  '{N:[@a-z0-9]+}',
  '{N}.json',
  '{N?}',
]
const route = fc.record({
  // A number picks one of the project's own folders.
  home: fc.oneof(fc.constant(''), fc.nat(), fc.constantFrom(...DIRS)),
  segments: fc.array(fc.constantFrom(...SEGMENTS), { maxLength: 4 }),
  last: fc.constantFrom([], [], [], [], [], ['*'], ['{N:.+}']),
  names: fc.shuffledSubarray(['id', 'key', 'lang', 'x', 'y', 'z', 'w'], { minLength: 7 }),
  access,
  file: fc.constantFrom(...Array(3).fill('index.js'), 'rows.routes', '(closed)/index.js'),
})

function placed({ home, segments, last, names, access, file }, folders) {
  const base = typeof home === 'number' ? folders[home % folders.length].dir : home
  const above = partsOf(base)
  const free = names.filter((name) => !above.some((part) => part.name === name))
  const written = above.at(-1)?.spans ? [] : [...segments.slice(above.length), ...last]
  const own = written.map((segment, i) => partOfPattern(segment, free[i]))
  const isClosed = file.startsWith('(closed)')
  return {
    file: join(base, file),
    dir: isClosed ? join(base, '(closed)') : base,
    own,
    parts: [...above, ...own],
    access,
    moduleAccess: isClosed ? 'private' : undefined,
  }
}

/** Something to add by hand. `ending` says whether it takes `next`, and whether it calls it. */
const addition = fc.record({
  by: fc.constantFrom('use', 'get', 'all', 'sub-app', 'lazy', 'lazy with paths'),
  path: fc.constantFrom('/*', '/*', '/a/*', '/a/*', '/@me/*', '/:p/a/*', '/:p', '/a/:p', '/a/a'),
  ending: fc.constantFrom(...Array(4).fill('passes'), 'answers', 'answers without next'),
  // These are for sub-apps.
  isMiddleware: fc.boolean(),
  hasPrefix: fc.boolean(),
  hasOneAhead: fc.boolean(),
})

export const project = fc
  .record({
    folders: fc.uniqueArray(folder, { selector: ({ dir }) => dir, minLength: 3, maxLength: 8 }),
    routes: fc.array(route, { minLength: 8, maxLength: 14 }),
  })
  .map(({ folders, routes }) => ({
    folders,
    // Routes that tie keep their order, with files sorted by path.
    routes: routes
      .map((each) => placed(each, folders))
      .sort((a, b) => (a.file > b.file) - (a.file < b.file)),
  }))

const request = fc.record({
  route: fc.nat(),
  values: fc.array(fc.constantFrom('a', 'a', '@me', '7', '7', 'b7', 'a@b', '5%/'), {
    minLength: 6,
    maxLength: 6,
  }),
  leftOut: fc.subarray([0, 1, 2, 3]),
  encoded: fc.oneof(fc.constant([]), fc.array(fc.nat(12), { maxLength: 2 })),
  slash: fc.constantFrom('', '', '', '', '/'),
  stopAt: fc.nat(),
  stopBy: fc.constantFrom('refusing', 'throwing'),
})

/** One way to serve a project. `inHost` is added to the host, and `inApp` to `createApp`. */
export const setting = fc.record({
  access: fc.constantFrom('public', 'public', 'private'),
  trailingSlash: fc.constantFrom('redirect', 'ignore'),
  lists: fc.constantFrom('own', 'copied', 'frozen'),
  inHost: fc.array(addition, { maxLength: 2 }),
  inApp: fc.array(addition, { maxLength: 3 }),
  requests: fc.array(request, { minLength: 20, maxLength: 20 }),
})

export function spell({ parts }, { values, leftOut, encoded, slash }) {
  const texts = parts.flatMap((part, i) => {
    if (part.isOptional && leftOut.includes(i)) return []
    if (part.spans) return values.slice(i, i + (leftOut.includes(i) ? 1 : 2))
    return part.text ?? values[i] + (part.suffix ?? '')
  })
  let count = 0
  const spellChar = (char) =>
    encoded.includes(count++) || /[%/]/.test(char) ? `%${char.charCodeAt(0).toString(16)}` : char
  return texts.map((text) => `/${text.replace(/./g, spellChar)}`).join('') + slash
}

export const nameOf = (folder) => `folder ${folder.dir}`

export function filesOf(folders, routes) {
  const files = {
    'routes/_handlers.js': routes
      .map((_, i) => `export const h${i} = (c, args) => c.env.answer('route ${i}', c, args)`)
      .join('\n'),
  }
  for (const [file, declared] of Map.groupBy(routes, (each) => each.file)) {
    const handlers = `./${'../'.repeat(segmentsOf(file).length - 1)}_handlers`
    const rows = declared.map((each) => {
      const [pattern, handler] = [patternOf(each.own), `h${routes.indexOf(each)}`]
      if (file.endsWith('.routes'))
        return `GET ${pattern} => ${handlers}#${handler} ${each.access ?? ''}`
      return `get('${pattern}', handlers.${handler}${each.access ? `, { access: '${each.access}' }` : ''})`
    })
    files[join('routes', file)] = file.endsWith('.routes')
      ? rows.join('\n')
      : `import { get } from 'trieway'
        import * as handlers from '${handlers}.js'
        ${declared[0].moduleAccess ? `export const access = 'private'` : ''}
        export default [${rows}]`
  }
  for (const each of folders) {
    files[join('routes', each.dir, '_middleware.js')] = `
      ${each.access ? `export const access = '${each.access}'` : ''}
      export default ${each.hasMiddleware ? `(c, next) => c.env.pass('${nameOf(each)}', c, next)` : '[]'}`
  }
  return files
}
