import { UriTooLong } from '../errors.js'
import {
  ANY,
  BRANCH,
  GET,
  HEAD,
  LAST,
  type PackedForm,
  type PackedTable,
  readNumber,
  SEGMENT,
  TAIL,
  TEXT,
  ZERO,
} from '../table/format.js'
import { type Captured, captureForm, type Subject, type Values } from './capture.js'
import { type Form, type Schemas, unpackForm } from './form.js'
import { MAX_PATH_LENGTH, MAX_PLACEHOLDERS, MAX_WORK } from './limits.js'
import { decodePath } from './path.js'

export interface Match<T> extends Captured {
  target: T
  form: Form
  /** The matcher, and where in its trie the entry lies. */
  matcher: Matcher<T>
  entry: number
}

interface Search<T> extends Subject {
  method: number
  /** When set, every entry that accepts the path is gathered here, whatever its method. */
  all: Match<T>[] | undefined
  best: Match<T> | undefined
}

/** Looks paths up in a packed table. Making one does no work that depends on the table's size. */
export class Matcher<T> {
  readonly #table: PackedTable
  readonly #schemas: Schemas
  readonly #unpackTarget: (record: never) => T
  readonly #forms: Form[] = []
  readonly #targets: T[] = []
  /** Reused between lookups, but never shared: a schema may start a lookup of its own. */
  #idle: Search<T> | undefined

  constructor(table: PackedTable, schemas: Schemas, unpackTarget: (record: never) => T) {
    this.#table = table
    this.#schemas = schemas
    this.#unpackTarget = unpackTarget
  }

  /** The route that answers. The path is still encoded. Throws `BadRequest` and `UriTooLong`. */
  find(method: string, path: string): Match<T> | undefined {
    return this.#search(this.#table.methods.indexOf(method), path, undefined)
  }

  /** A match for each route and method that accepts the path, in the order of precedence. */
  findAll(path: string): Match<T>[] {
    const all: Match<T>[] = []
    this.#search(ANY, path, all)
    return all
  }

  /** The method of a match's entry. It is empty for a route that takes any. */
  methodOf({ entry }: Match<T>): string {
    return this.#table.methods[readNumber(this.#table.trie, entry, 1)] as string
  }

  /** The value of an `Allow` header, as a list. It is empty if no route accepts the path. */
  allowed(path: string): string[] {
    const methods = this.findAll(path).flatMap((match) => {
      const method = this.methodOf(match)
      if (!method) return ['DELETE', 'GET', 'HEAD', 'OPTIONS', 'PATCH', 'POST', 'PUT']
      return [method, method === 'GET' ? 'HEAD' : method, 'OPTIONS']
    })
    return [...new Set(methods)].sort()
  }

  /** The pattern of the route that `path`, in its canonical spelling, has matched. */
  patternOf({ form, entry }: Match<T>, path: string): string {
    const [sources, pattern] = form.packed
    const { trie, width } = this.#table
    let mask = readNumber(trie, entry + 1 + 2 * width, width) * 2
    let skipped = 0
    const toSource = (segment: string): string => {
      mask >>= 1
      return mask & 1 ? `/${[sources[skipped++]].flat()[0]}` : segment
    }
    return pattern ?? path.replace(/\/[^/]*/g, toSource)
  }

  #search(method: number, encoded: string, all: Match<T>[] | undefined): Match<T> | undefined {
    if (encoded.length > MAX_PATH_LENGTH) throw new UriTooLong()
    const search = this.#idle ?? createSearch<T>()
    this.#idle = undefined
    search.text = search.path = encoded
    if (encoded.includes('%')) {
      search.text = decodePath(encoded)
      search.path = decodePath(encoded.replace(/%2f/gi, '\0'))
    }
    search.method = method
    search.all = all
    search.best = undefined
    search.work = MAX_WORK
    this.#walk(search, 0, 0, 0)
    this.#idle = search
    return search.best
  }

  /**
   * Runs the trie from `at` against the path from `pos`, and returns whether the search is over.
   * This loop is most of a lookup, so it is one dense function that recurses only at forks.
   */
  #walk(search: Search<T>, at: number, pos: number, depth: number): boolean {
    const { trie, width } = this.#table
    const { path, bounds } = search
    const length = path.length
    for (;;) {
      const op = trie.charCodeAt(at++) - ZERO
      if (op > TEXT) {
        const stop = pos + op - TEXT
        if (stop > length) return false
        while (pos < stop) if (trie.charCodeAt(at++) !== path.charCodeAt(pos++)) return false
        continue
      }

      const count = trie.charCodeAt(at++) - ZERO
      const isLast = op & LAST
      if (op >= SEGMENT) {
        let end = path.indexOf('/', pos)
        if (end < 0) end = length
        if (end - pos >= count) {
          bounds[depth] = pos
          bounds[depth + 1] = end
          if (isLast) {
            pos = end
            depth += 2
            continue
          }
          if (this.#walk(search, at + width, end, depth + 2)) return true
        }
        if (isLast) return false
        at += width + readNumber(trie, at, width)
      } else if (op >= BRANCH) {
        let index = count
        if (pos < length) {
          const char = path.charCodeAt(pos)
          for (index = 0; index < count && trie.charCodeAt(at + index) !== char; ) index++
        }
        if (index < count) {
          const slot = at + count + index * width
          const child = slot + width + readNumber(trie, slot, width)
          if (isLast) {
            at = child
            pos++
            continue
          }
          if (this.#walk(search, child, pos + 1, depth)) return true
        }
        if (isLast) return false
        at += count * (1 + width)
      } else {
        const size = 1 + 3 * width
        const stop = at + count * size
        if (op >= TAIL || pos === length) {
          const wanted = search.method
          for (; at < stop; at += size) {
            const method = trie.charCodeAt(at) - ZERO
            const accepts =
              method === wanted || method === ANY || (method === GET && wanted === HEAD)
            if ((accepts || search.all) && this.#offer(search, at, pos)) return true
          }
        }
        if (isLast) return false
        at = stop
      }
    }
  }

  /** Tries one entry, and returns whether the search is over. */
  #offer(search: Search<T>, entry: number, pos: number): boolean {
    const { trie, width } = this.#table
    const formIndex = readNumber(trie, entry + 1, width)
    const form = this.#forms[formIndex] ?? this.#loadForm(formIndex)
    // After a RegExp route has matched, only an earlier row of its file can take its place.
    if (search.best && !isEarlierRow(form.packed, search.best.form.packed)) return false

    let args: Values
    let params: Values
    if (form.isBare) {
      const { text, bounds } = search
      const names = form.segments as string[]
      args = params = {}
      for (let i = 0; i < names.length; i++) {
        args[names[i] as string] = text.slice(bounds[2 * i], bounds[2 * i + 1])
      }
    } else {
      const captured = captureForm(form, search, pos)
      if (!captured) return false
      ;({ args, params } = captured)
    }

    const targetIndex = readNumber(trie, entry + 1 + width, width)
    const target = this.#targets[targetIndex] ?? this.#loadTarget(targetIndex)
    const match = { target, args, params, form, matcher: this, entry }
    if (search.all) {
      search.all.push(match)
      return false
    }
    search.best = match
    return form.isBare || form.packed[3] === undefined
  }

  #loadForm(index: number): Form {
    this.#forms[index] = unpackForm(this.#record(index) as PackedForm, this.#schemas)
    return this.#forms[index]
  }

  #loadTarget(index: number): T {
    this.#targets[index] = this.#unpackTarget(this.#record(index) as never)
    return this.#targets[index]
  }

  #record(index: number): unknown {
    const { records, width } = this.#table
    const offsetOf = (nth: number): number => readNumber(records, nth * width, width)
    return JSON.parse(records.slice(offsetOf(index), offsetOf(index + 1)))
  }
}

function createSearch<T>(): Search<T> {
  const bounds = new Int32Array(2 * MAX_PLACEHOLDERS)
  return { text: '', path: '', bounds, work: 0, method: ANY, all: undefined, best: undefined }
}

function isEarlierRow(
  [, , , sheet, row = 0]: PackedForm,
  [, , , bestSheet, bestRow = 0]: PackedForm,
): boolean {
  return sheet === bestSheet && row < bestRow
}
