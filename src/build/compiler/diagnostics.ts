import { relative, sep } from 'node:path'
import { RouteError } from '../../routing/pattern/route-error.js'

export interface Place {
  /** An absolute path. */
  file: string
  /** Both count from 1. */
  line: number
  column: number
}

export interface Diagnostic extends Place {
  severity: 'error' | 'warning'
  /** What is wrong. */
  message: string
  /** What to write instead. */
  hint: string
}

/** Thrown when the routes hold errors. It carries all of them, and the warnings. */
export class BuildError extends Error {
  override name = 'BuildError'
  readonly diagnostics: Diagnostic[]
  /** The files that constants were looked for in. A change to one may mend the build. */
  readonly dependencies: string[]

  constructor(diagnostics: Diagnostic[], dependencies: string[] = []) {
    super(diagnostics.map(formatDiagnostic).join('\n'))
    this.diagnostics = diagnostics
    this.dependencies = dependencies
  }
}

/** A mistake that comes to light in one route, but has to be mended somewhere else. */
export class PlacedError extends RouteError {
  readonly place: Place

  constructor(place: Place, problem: string, hint: string) {
    super(problem, hint)
    this.place = place
  }
}

/** Gathers the diagnostics of one run, so that a mistake does not hide those after it. */
export class Report {
  /** What a `BuildError` gives as its dependencies. */
  readonly consulted = new Set<string>()
  readonly #found = new Map<string, Diagnostic>()
  readonly #vague: Diagnostic[] = []

  error(place: Place, message: string, hint: string): undefined {
    this.add('error', place, message, hint)
  }

  warn(place: Place, message: string, hint: string): void {
    this.add('warning', place, message, hint)
  }

  /** A warning that is dropped if anything more exact is said about its file. */
  warnVaguely(place: Place, message: string, hint: string): void {
    this.#vague.push({ severity: 'warning', ...place, message, hint })
  }

  add(
    severity: Diagnostic['severity'],
    { file, line, column }: Place,
    message: string,
    hint: string,
  ): void {
    const diagnostic = { severity, file, line, column, message, hint }
    this.#found.set(JSON.stringify(diagnostic), diagnostic)
  }

  /** Runs a step, and reports a `RouteError` from it at the given place. */
  attempt<T>(place: Place, step: () => T): T | undefined {
    try {
      return step()
    } catch (error) {
      if (!(error instanceof RouteError)) throw error
      return this.error(
        error instanceof PlacedError ? error.place : place,
        error.problem,
        error.hint,
      )
    }
  }

  hasErrors(): boolean {
    return [...this.#found.values()].some(({ severity }) => severity === 'error')
  }

  /** The files that something has been said about so far. */
  files(): Set<string> {
    return new Set([...this.#found.values()].map(({ file }) => file))
  }

  /** Returns the warnings, or throws a `BuildError` if there is an error. */
  finish(): Diagnostic[] {
    const explained = this.files()
    const vague = this.#vague.filter(({ file }) => !explained.has(file))
    const sorted = [...this.#found.values(), ...vague].sort(
      (a, b) => compareText(a.file, b.file) || a.line - b.line || a.column - b.column,
    )
    if (this.hasErrors()) throw new BuildError(sorted, [...this.consulted])
    return sorted
  }
}

export function startOf(file: string): Place {
  return { file, line: 1, column: 1 }
}

/** By code unit, so that the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  return a < b ? -1 : Number(a > b)
}

export function shownPath(file: string): string {
  return relative(process.cwd(), file).replaceAll(sep, '/') || '.'
}

export function formatPlace({ file, line }: Place): string {
  return `${shownPath(file)}:${line}`
}

export function formatDiagnostic(diagnostic: Diagnostic): string {
  const { severity, column, message, hint } = diagnostic
  return [`${formatPlace(diagnostic)}:${column}: ${severity}: ${message}`, `  ${hint}`]
    .map(printable)
    .join('\n')
}

/** Keeps users' text from moving the cursor or starting a line of its own. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\p{Cf}\u2028\u2029]/gu, escapeChar)
}

export function escapeChar(char: string): string {
  return char.replace(/./gs, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
}
