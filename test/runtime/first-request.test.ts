import { parseSync, Visitor } from 'oxc-parser'
import { expect, test } from 'vitest'
import { uploadFromWrangler } from '../../bench/project.ts'
import { buildUpload, initProject } from '../support/upload.js'

const ENTRY = `import { createApp } from 'trieway'
  export default { fetch: (request, env) => createApp(env.ROUTES).fetch(request) }`

/** Whether the innermost function around a text stands in parentheses, which V8 compiles at once. */
function isMarked({ modules }, text) {
  const code = [...modules.values()].map(String).find((each) => each.includes(text))
  const at = code.indexOf(text)
  const inParentheses = new Set()
  let innermost
  const enter = ({ start, end }) => {
    if (start < at && at < end) innermost = start
  }
  new Visitor({
    ParenthesizedExpression: ({ expression }) => inParentheses.add(expression.start),
    ArrowFunctionExpression: enter,
    FunctionDeclaration: enter,
    FunctionExpression: enter,
  }).visit(parseSync('worker.js', code).program)
  return inParentheses.has(innermost)
}

test.each([
  ['Vite', () => buildUpload(initProject())],
  ['Wrangler', () => uploadFromWrangler({ 'src/worker.ts': ENTRY }, { minify: true })],
])('%s keeps the marks on the code of a first request, and error code has none', (_, build) => {
  const upload = build()
  expect(isMarked(upload, 'Trieway has no option')).toBe(true)
  // The matcher decodes a path in a nested arrow.
  expect(isMarked(upload, '/%2f/gi')).toBe(true)
  expect(isMarked(upload, '<!doctype html><html lang=')).toBe(false)
  expect(isMarked(upload, 'A plugin has no hook')).toBe(false)
})
