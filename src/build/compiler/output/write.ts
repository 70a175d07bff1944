import { randomUUID } from 'node:crypto'
import { readFile, rename, rm, writeFile } from 'node:fs/promises'

/** Git may have changed the line ends of committed output, which makes it no less current. */
export async function isCurrent(file: string, text: string): Promise<boolean> {
  const present = await readFile(file, 'utf8').catch(() => undefined)
  return present?.replaceAll('\r\n', '\n') === text
}

/** A reader sees the old file or the new one, even if the process is killed halfway. */
export async function writeAtomically(file: string, text: string): Promise<void> {
  const draft = `${file}.${randomUUID()}.tmp`
  try {
    await writeFile(draft, text)
    await rename(draft, file)
  } finally {
    await rm(draft, { force: true })
  }
}
