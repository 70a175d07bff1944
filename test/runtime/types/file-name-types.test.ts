import { expect, test } from 'vitest'
import { createProject, diagnose, routes, TSCONFIG, tool } from '../../support/project.js'

test('below [id], the type error says what to write, and the other spellings pass', async () => {
  const root = createProject(
    {
      'tsconfig.json': TSCONFIG,
      'routes/users/[id].ts': routes(`export const a = get('/', (c, { id }) => c.text(id))
        export const b = get('/b', (c, { id }: { id: string }) => c.text(id))
        export const c = get<'/users/{id}/c'>('/c', (c, { id }) => c.text(id))
        export const d = get('/d/:part', (c, args) => c.json(args))`),
    },
    ['@cloudflare/workers-types'],
  )
  const advice = '(c, { id }: { id: string })'
  expect(await diagnose(root)).toEqual([expect.stringContaining(advice)])
  expect(tool(root, 'tsc').output.trim().split('\n')).toEqual([expect.stringContaining(advice)])
})
