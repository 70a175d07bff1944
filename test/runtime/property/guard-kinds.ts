// The kinds of case that the guards' test has to meet, so that it cannot pass by drawing none.
import { AUTHENTICATE, isCovered } from './guard-checks.js'
import { nameOf } from './guard-draws.js'
import { HOST_NAMES } from './guard-hosts.js'
import { accessOfRoute, covers, coversEveryForm } from './guard-rules.js'

/** Gives every kind, and whether this request was of it. */
export function kindsMet(
  site,
  { path, status, notes, ran, reached, isRerun },
  { stopper, stopBy },
) {
  const { folders, added, host, lists } = site
  const guards = folders.filter((each) => ran.includes(nameOf(each)))
  const around = reached ? folders.filter((each) => covers(each, reached)) : []
  const states = (access) => around.some((each) => each.access === access)
  const isLeftToFolders = reached && !reached.access && !reached.moduleAccess
  const isOpen = reached && accessOfRoute(reached, folders, site.access) === 'public'
  const isRefused = ran.includes(AUTHENTICATE)
  const handlers = notes.flatMap(({ handler }) => handler ?? [])
  const wide = handlers.filter((each) => each.place === 'app' && each.path.endsWith('*'))
  const hasFitting = site.router.match(path || '/')
  const stopping = added.find(({ name }) => name === stopper)

  const kinds = Object.entries({
    ran: reached,
    refused: isRefused,
    respelt: status === 308 && !path.endsWith('/'),
    renamed: around.some(({ parts }) => parts[0]?.name && parts[0].name !== reached.parts[0]?.name),
    'a group runs': guards.some(({ dir }) => dir.includes('(')),
    'a group leaves a neighbour alone':
      reached &&
      folders.some((each) => !around.includes(each) && covers({ ...each, dir: '' }, reached)),
    'an optional folder runs': guards.some(({ dir }) => dir.includes('[[')),
    'a catch-all folder runs': guards.some(({ dir }) => dir.includes('[...')),
    'a catch-all route is guarded': reached?.parts.at(-1)?.spans && guards.length > 0,
    'a folder holds only some forms': around.some((each) => !coversEveryForm(each, reached)),
    'a public folder opens': isLeftToFolders && isOpen && states('private'),
    'a public folder does not open': isLeftToFolders && !isOpen && states('public'),
    'a wildcard leaves a public route open':
      isOpen && !isRefused && states('private') && wide.some(isCovered),
    'a folder runs again with other values': isRerun,
    'a folder stops a request': guards.some((each) => nameOf(each) === stopper),
  })
  for (const each of HOST_NAMES) kinds.push([`a route runs in ${each}`, reached && host === each])
  for (const by of ['use', 'get', 'all', 'sub-app', 'lazy', 'lazy with paths']) {
    for (const passes of [true, false]) {
      const isMet = wide.some((each) => each.by === by && (each.ending === 'passes') === passes)
      const kind = `a wide handler by ${by} ${passes ? 'passes' : 'answers'} at a route's path`
      kinds.push([kind, isMet && hasFitting && (by === 'use' || guards.length > 0)])
    }
  }
  for (const by of ['lazy', 'lazy with paths']) {
    for (const how of ['refusing', 'throwing']) {
      const isMet = stopping?.by === by && stopBy === how
      kinds.push([`${by}, ${how} in createApp`, isMet && stopping.place === 'app'])
      for (const each of ['own', 'copied', 'frozen'])
        kinds.push([
          `${by}, ${how}, ${each} lists`,
          isMet && stopping.place === 'host' && lists === each,
        ])
    }
  }
  return kinds
}
