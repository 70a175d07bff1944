import {
  BuildError,
  type Diagnostic,
  formatDiagnostic,
  printable,
} from '../compiler/diagnostics.js'

/** A mistake in how the command was called. */
export class UsageError extends Error {}

export function counted(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`
}

export function printDiagnostics(diagnostics: Diagnostic[]): void {
  for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic)}\n`)
}

/** Prints a failure that is the user's to mend. Anything else is a bug, and keeps its stack. */
export function printFailure(error: unknown): void {
  if (error instanceof BuildError) {
    printDiagnostics(error.diagnostics)
    const errors = error.diagnostics.filter(({ severity }) => severity === 'error')
    console.error(`trieway: ${counted(errors.length, 'error')}. Nothing was written.`)
  } else if (error instanceof UsageError || (error as Error).name === 'CACError') {
    console.error(`trieway: ${(error as Error).message}\nSee "trieway --help".`)
  } else if (error instanceof Error && 'syscall' in error) {
    console.error(`trieway: ${error.message}`)
  } else {
    console.error(error)
  }
}

/** Lines up cells in columns. A very long cell pushes its own row out, and no other. */
export function formatColumns(rows: string[][]): string {
  const widths: number[] = []
  const cells = rows.map((row) => row.map(printable))
  for (const row of cells) {
    for (const [i, cell] of row.entries())
      widths[i] = Math.max(widths[i] ?? 0, Math.min(cell.length, 60))
  }
  return cells
    .map((row) =>
      row
        .map((cell, i) => cell.padEnd(widths[i] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n')
}
