import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from 'vitest'
import { REPO } from './project.js'

export const read = (page) => readFileSync(join(REPO, page), 'utf8')

/** A page's code blocks. The first line of one may name its file, or the file that it is added to. */
export const blocksOf = (page) =>
  [...read(page).matchAll(/^```(\w+)\n(.*?)^```/gms)].map(([, language, text]) => {
    const [, addTo, name = ''] =
      /^(?:\/\/|#|--|<!--) (Add to )?(\S+\.\w+)(?: -->)?\n/.exec(text) ?? []
    return { language, text, name, isAdded: Boolean(addTo) }
  })

/** Blocks that name their file gather until an `http` block, an `example.js` or a test closes them. */
export function examplesOf(page) {
  const examples = []
  let files = {}
  for (const { language, text, name } of blocksOf(page)) {
    if (name) files[name] = text
    if (language === 'http' || /^example|\.test\./.test(name)) {
      examples.push({
        page,
        first: Object.keys(files)[0],
        files,
        requests: name ? undefined : text,
      })
      files = {}
    }
  }
  expect(files, `${page} ends with an example that nothing runs`).toEqual({})
  return examples
}

/** `METHOD path | header | JSON body -> status text | header` */
export async function expectAnswer(worker, line) {
  const [[request, ...extras], [answer, header]] = line
    .split(' -> ')
    .map((side) => side.split(' | ').map((part) => part.trim()))
  const [method, path] = request.split(' ')
  const body = extras.find((extra) => extra.startsWith('{'))
  const headers = extras.map((extra) =>
    extra === body ? ['Content-Type', 'application/json'] : extra.split(': '),
  )
  const response = await worker.fetch(path, { method, headers, body })
  expect([response.status, await response.text()], line).toEqual([
    Number(answer.slice(0, 3)),
    expect.stringContaining(answer.slice(4)),
  ])
  const [name, value] = header?.split(': ') ?? []
  if (name) expect(response.headers.get(name), line).toBe(value)
}
