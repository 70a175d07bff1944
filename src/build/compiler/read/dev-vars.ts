import { statSync } from 'node:fs'
import { join } from 'node:path'
import { parseEnv } from 'node:util'
import { type Report, startOf } from '../diagnostics.js'
import { readLeniently } from './text-file.js'

type Variables = Record<string, string | undefined>

/** The local secrets, from the files beside the configuration that Wrangler would choose. */
export function readDevVars(
  folder: string,
  environment: string | undefined,
  report: Report,
): Variables {
  const own = (name: string): string[] => (environment ? [name] : [])
  const [devVars] = filesIn(folder, [...own(`.dev.vars.${environment}`), '.dev.vars'])
  const dotEnv = [
    '.env',
    '.env.local',
    ...own(`.env.${environment}`),
    ...own(`.env.${environment}.local`),
  ]
  const files = devVars ? [devVars] : filesIn(folder, dotEnv)
  return Object.assign({}, ...files.map((file) => readVariables(file, report)))
}

/** `CLOUDFLARE_ENV`, which Wrangler also takes from a `.env` file. */
export function chosenEnvironment(folder: string): string | undefined {
  const stated = filesIn(folder, ['.env.local', '.env']).map(
    (file) => readVariables(file).CLOUDFLARE_ENV,
  )
  return [process.env.CLOUDFLARE_ENV, ...stated].find((name) => name !== undefined) || undefined
}

function filesIn(folder: string, names: string[]): string[] {
  return names
    .map((name) => join(folder, name))
    .filter((path) => statSync(path, { throwIfNoEntry: false })?.isFile())
}

function readVariables(file: string, report?: Report): Variables {
  const warn = (message: string): void =>
    report?.warn(startOf(file), message, 'Check that it is a readable file in UTF-8.')
  try {
    const variables = parseEnv(readLeniently(file).replace(/\r\n?/g, '\n'))
    for (const [name, value] of Object.entries(variables)) {
      if (value?.includes('\ufffd')) warn(`The value of ${name} is not valid UTF-8.`)
    }
    return variables
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    warn(`This file cannot be read (${code ?? message}), so its variables are not set.`)
    return {}
  }
}
