/** A mistake in one route. The compiler adds the file and line; `Router` throws it as it is. */
export class RouteError extends Error {
  override name = 'RouteError'
  readonly problem: string
  /** What to write instead. */
  readonly hint: string

  constructor(problem: string, hint: string) {
    super(`${problem} ${hint}`)
    this.problem = problem
    this.hint = hint
  }
}
