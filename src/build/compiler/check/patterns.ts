import { escapeText } from '../../../routing/pattern/parse.js'
import { repeatedMount } from '../../../routing/pattern/repeated-mount.js'
import { type CheckedSegment, capturesOf } from '../../../routing/table/segments.js'
import type { Report } from '../diagnostics.js'
import { asWrittenIn, respellings } from '../read/foreign-patterns.js'
import type { RoutesFolder } from '../read/routes-folder.js'

/** Warns of patterns that work, but probably not as their author expects. */
export function checkPatterns({ list, typeNames }: RoutesFolder, report: Report): void {
  for (const { variants, mount, pattern, fileIndex, data } of list.routes) {
    const { place } = data
    const warn = (message: string, hint: string): void => report.warn(place, message, hint)
    const typed = (text: string): string => asWrittenIn(place.file, text)
    const segments = variants[0]?.segments ?? []
    for (const { regex } of capturesOf(segments)) {
      if (!regex?.maxLength) continue
      warn(
        `A regex in ${pattern} takes polynomial time to backtrack, so text over ${regex.maxLength} characters gets a 414.`,
        `Keep neighbouring repeats from matching the same text: write ${typed('[^.]+\\..+')} for ${typed('.+\\..+')}.`,
      )
    }
    if (data.page) continue

    for (const [i, segment] of segments.entries()) {
      const [escaped] =
        /%[\da-f]{2}/i.exec(segment.parts.filter((part) => typeof part === 'string').join('/')) ??
        []
      if (!escaped) continue
      const meant = fileIndex === undefined ? decoded(segment, `part${i + 1}`) : undefined
      const lead = /%(2f|3f|23)/i.test(segment.written)
        ? 'Only a placeholder can match /, ? or # inside a segment. '
        : ''
      warn(
        `${pattern} holds ${escaped}, but patterns are compared with the decoded path.`,
        lead +
          (meant ? `Write ${typed(meant)} for ${segment.written}.` : 'Write the character itself.'),
      )
    }
    if (fileIndex !== undefined) continue

    const own = pattern.slice(mount.length)
    if (own !== own.normalize()) {
      warn(
        `${pattern} holds a letter and its accent as two characters, but browsers send what is typed as one.`,
        `Write ${typed(own.normalize())}.`,
      )
    }
    const found = respellings(own, typeNames)
    for (const { written, meant } of found) {
      warn(
        `${written} in ${pattern} is not the placeholder that it looks like.`,
        `If you mean one, write ${typed(meant)}.`,
      )
    }
    if (!found.length && segments.slice(0, -1).some(({ written }) => written === '*')) {
      warn(
        `The * inside ${pattern} takes any number of segments, where Hono's takes one.`,
        'Write {name} for one segment, or {*:.*} to keep it as it is.',
      )
    }
    const { repeated, rest } = mount ? repeatedMount(mount, own) : { repeated: '', rest: '' }
    if (repeated) {
      warn(
        `The pattern ${own} repeats ${repeated}, which its file's path gives already, so the route is ${pattern}.`,
        `Write ${typed(rest)}, since a pattern counts from ${mount}.`,
      )
    }
  }
}

/** The segment with its escapes decoded. Where that gives what cannot be text, a regex takes it. */
function decoded({ written, parts }: CheckedSegment, name: string): string | undefined {
  let count = 0
  const respell = (text: string): string => {
    const plain = decodeURIComponent(text)
    if (!/[/?#]/.test(plain)) return escapeText(plain)
    return `{${name}${'_'.repeat(count++)}:${plain.replace(/[$()*+.?{|}]/g, '[$&]').replace(/\\|\^/g, '\\$&')}}`
  }
  try {
    if (/%(5b|5d|[01].)/i.test(written)) return undefined
    return parts.reduce<string>(
      (text, part) =>
        typeof part === 'string' ? text.replace(escapeText(part), () => respell(part)) : text,
      written,
    )
  } catch {
    return undefined
  }
}
