/** A piece of the project could not be bundled or run. The message is the user's to act on. */
export class RunError extends Error {
  override name = 'RunError'
}
