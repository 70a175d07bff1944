/** A piece of the project could not be bundled or run. The message is the user's to act on. */
export class RunError extends Error {
  override name = 'RunError'
  /** The absolute path of the module that threw while loading, where that is the cause. */
  readonly file: string | undefined

  constructor(message: string, file?: string) {
    super(message)
    this.file = file
  }
}
