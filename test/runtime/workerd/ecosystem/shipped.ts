import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { REPO } from '../../../support/scratch.ts'

const HONO = join(REPO, 'node_modules', process.env.HONO_PACKAGE ?? 'hono')
const { exports, version } = JSON.parse(readFileSync(join(HONO, 'package.json'), 'utf8'))

export const VERSION = version

async function describeFolder(folder) {
  const [subpath, target] = Object.entries(exports)
    .map(([key, value]) => [key, value.import ?? value.default ?? value])
    .find(([, file]) => file === `./dist/${folder}/index.js`)
  const values = await import(pathToFileURL(join(HONO, target)).href)
  const names = Object.keys(values).filter((name) => typeof values[name] === 'function')
  return { specifier: `hono${subpath.slice(1)}`, names }
}

const folders = ['middleware', 'helper'].flatMap((kind) =>
  readdirSync(join(HONO, 'dist', kind)).map((name) => `${kind}/${name}`),
)

/** The modules that this version of Hono has for an app to use, with their functions. */
export const SHIPPED = [
  ...(await Promise.all([...folders, 'validator'].map(describeFolder))),
  { specifier: '@hono/zod-validator', names: ['zValidator'] },
  ...(exports['./cloudflare-workers']
    ? [{ specifier: 'hono/cloudflare-workers', names: ['getConnInfo', 'upgradeWebSocket'] }]
    : []),
]
