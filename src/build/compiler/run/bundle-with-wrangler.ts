import { execFile } from 'node:child_process'
import { readFile, writeFile } from 'node:fs/promises'
import { join, relative, resolve } from 'node:path'
import { promisify, stripVTControlCharacters } from 'node:util'
import type { WranglerSettings } from '../read/wrangler.js'
import { RunError } from './run-error.js'

export interface UploadedModule {
  name: string
  /** As Miniflare names it. */
  type: string
  contents: Uint8Array
}

/** What `wrangler deploy` would upload. */
export interface Upload {
  main: string
  modules: UploadedModule[]
}

const MODULE_TYPES: Record<string, string> = {
  'application/javascript+module': 'ESModule',
  'application/javascript': 'CommonJS',
  'application/wasm': 'CompiledWasm',
  'application/octet-stream': 'Data',
  'text/plain': 'Text',
}

interface Bundling {
  bin: string
  root: string
  /** An empty folder within the project. */
  scratch: string
  entry: string
  settings: WranglerSettings
}

/**
 * Bundles an entry in a dry run. Wrangler gets a configuration of its own, so that the project's
 * build command does not run and no binding is looked up.
 */
export async function bundleWithWrangler({
  bin,
  root,
  scratch,
  entry,
  settings,
}: Bundling): Promise<Upload> {
  const { compatibility_date, compatibility_flags, define, rules, jsx_factory, jsx_fragment } =
    settings
  const aliases = Object.entries(settings.alias ?? {}).map(([name, path]) => [
    name,
    path.startsWith('.') ? resolve(root, path) : path,
  ])
  const config = {
    name: 'trieway',
    main: entry,
    alias: Object.fromEntries(aliases),
    tsconfig: settings.tsconfig && relative(scratch, resolve(root, settings.tsconfig)),
    ...{ compatibility_date, compatibility_flags, define, rules, jsx_factory, jsx_fragment },
  }
  await writeFile(join(scratch, 'wrangler.json'), JSON.stringify(config))

  const args = [bin, 'deploy', '--dry-run', '--config', 'wrangler.json', '--outfile', 'upload']
  const env = {
    ...process.env,
    CLOUDFLARE_ENV: undefined,
    WRANGLER_HIDE_BANNER: 'true',
    WRANGLER_LOG: 'error',
    WRANGLER_LOG_PATH: scratch,
    WRANGLER_SEND_METRICS: 'false',
  }
  try {
    await promisify(execFile)(process.execPath, args, { cwd: scratch, env, maxBuffer: 2 ** 26 })
  } catch (error) {
    const { stderr, message } = error as Error & { stderr?: string }
    // Wrangler gives paths from the scratch folder, and names a log that is about to be removed.
    const text = stripVTControlCharacters(stderr || message)
      .replaceAll(`${relative(scratch, root).replaceAll('\\', '/')}/`, '')
      .replace(/^.*Logs were written to.*$/m, '')
    throw new RunError(`Wrangler could not bundle the modules.\n${text.trim()}`)
  }
  return readUpload(await readFile(join(scratch, 'upload')))
}

/** The file is the multipart body of the upload, and so starts with its boundary. */
async function readUpload(bytes: Buffer): Promise<Upload> {
  const boundary = bytes.subarray(2, bytes.indexOf('\r\n')).toString()
  const headers = { 'Content-Type': `multipart/form-data; boundary="${boundary}"` }
  const form = await new Response(new Uint8Array(bytes), { headers }).formData()
  const modules: UploadedModule[] = []
  for (const [name, part] of form) {
    const type = typeof part === 'string' ? undefined : MODULE_TYPES[part.type]
    if (type)
      modules.push({ name, type, contents: new Uint8Array(await (part as File).arrayBuffer()) })
  }
  return { main: JSON.parse(form.get('metadata') as string).main_module, modules }
}
