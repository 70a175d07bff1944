import { removeFolders } from './scratch.ts'

const cleanups = []

/** Has something ended after the tests of the present file. */
export function atEnd(cleanup) {
  cleanups.push(cleanup)
}

export async function cleanUp() {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup()
  removeFolders()
}
