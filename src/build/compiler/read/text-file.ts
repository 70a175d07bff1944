import { readFileSync } from 'node:fs'
import { type Place, type Report, startOf } from '../diagnostics.js'

/** Reads UTF-8 or UTF-16, with or without a byte-order mark. Anything else is reported. */
export function readText(file: string, report: Report, onlyUtf8 = false): string | undefined {
  let bytes: Buffer
  try {
    bytes = readFileSync(file)
  } catch (error) {
    return reportUnreadable(file, error, report)
  }
  const encoding = encodingOf(bytes)
  if (encoding === 'utf-32' || (onlyUtf8 && encoding !== 'utf-8')) {
    return report.error(
      startOf(file),
      `The file is in ${encoding.toUpperCase()}.`,
      'Save it as UTF-8.',
    )
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    const before = new TextDecoder(encoding).decode(bytes).split('\ufffd')[0] ?? ''
    return report.error(
      placeAfter(file, before),
      `The file is not valid ${encoding.toUpperCase()}. Its encoding may be a legacy code page, such as Windows-1252.`,
      'Save it as UTF-8.',
    )
  }
}

/** For other tools' files. As they do, it passes over bytes that are not UTF-8, such as a comment's. */
export function readLeniently(file: string): string {
  const bytes = readFileSync(file)
  const encoding = encodingOf(bytes)
  if (encoding === 'utf-32') throw new Error('it is in UTF-32')
  return new TextDecoder(encoding).decode(bytes)
}

/** The place that follows this beginning of a file. */
export function placeAfter(file: string, before: string): Place {
  const lines = before.split(/\r\n?|\n/)
  return { file, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 }
}

export function reportUnreadable(file: string, error: unknown, report: Report): undefined {
  return report.error(
    startOf(file),
    `This cannot be read (${(error as NodeJS.ErrnoException).code}).`,
    'Check that it exists, and its permissions.',
  )
}

function encodingOf(bytes: Buffer): string {
  const head = bytes.subarray(0, 4).toString('hex')
  if (/^(fffe0000|0000feff)/.test(head)) return 'utf-32'
  if (head.startsWith('fffe')) return 'utf-16le'
  if (head.startsWith('feff')) return 'utf-16be'
  // Without a mark, UTF-16 shows in the zero half of the first character, which is ASCII.
  if (/^(?!00)..00/.test(head)) return 'utf-16le'
  return /^00(?!00)../.test(head) ? 'utf-16be' : 'utf-8'
}
