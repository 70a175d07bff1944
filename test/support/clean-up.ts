import { removeFolders } from './scratch.ts'

const cleanups = []

/** Has something ended after the tests of the present file. */
export function atEnd(cleanup) {
  cleanups.push(cleanup)
}

/** One that fails must not leave the others' servers to the next file. */
export async function cleanUp() {
  const cleanup = cleanups.pop()
  if (!cleanup) return removeFolders()
  try {
    await cleanup()
  } finally {
    await cleanUp()
  }
}
