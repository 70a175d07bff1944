import { appendFileSync, readdirSync } from 'node:fs'
import { join } from 'node:path'
import { blocksOf } from './manual.js'
import { REPO, write } from './project.js'

const pages = readdirSync(join(REPO, 'docs/guide'))
  .sort()
  .map((name) => blocksOf(`docs/guide/${name}`))

/** The blocks that build the guide's API, after the first one, which makes the project. */
export const BOOKSHELF = pages.slice(0, -1).flat().slice(1)

/** The last page starts over with a Hono app. */
export const MOVING = pages.at(-1)

export function saveBlock(root, { name, text, isAdded }) {
  if (isAdded) appendFileSync(join(root, name), `\n${text}`)
  else if (name) write(root, { [name]: text })
}

const linesIn = ({ language, text }, wanted) => (language === wanted ? text.trim().split('\n') : [])

export const requestsIn = (block) => linesIn(block, 'http')

/** A block that signs in to Cloudflare is left out whole, so that no test touches an account. */
export const commandsIn = (block) =>
  /wrangler login|--remote|deploy/.test(block.text) ? [] : linesIn(block, 'sh')
