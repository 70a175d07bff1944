import type { Types } from './register.js'
import type { Field, ObjectOf } from './utilities.js'

interface BuiltInTypes {
  Int: number
  Num: number
  Slug: string
  Uuid: string
  Str: string
}

type TypeNamed<Name> = Name extends keyof Types
  ? Types[Name]
  : Name extends keyof BuiltInTypes
    ? BuiltInTypes[Name]
    : unknown

type Chars<Text extends string, Found = never> = Text extends `${infer Char}${infer Rest}`
  ? Chars<Rest, Found | Char>
  : Found
type Punctuation = Chars<' !"#$%&\'()*+,-./:;<=>?@[\\]^`{|}~'>
type Digit = Chars<'0123456789'>

type AfterChar<Text> = Text extends `${infer _}${infer After}` ? After : ''

/** What follows the brace that closes an open one. */
type AfterBraces<Text, Open extends 0[] = []> = Text extends `${infer Char}${infer Rest}`
  ? Char extends '\\'
    ? AfterBraces<AfterChar<Rest>, Open>
    : Char extends '['
      ? AfterBraces<AfterClass<Rest>, Open>
      : Char extends '{'
        ? AfterBraces<Rest, [0, ...Open]>
        : Char extends '}'
          ? Open extends [0, ...infer Outer extends 0[]]
            ? AfterBraces<Rest, Outer>
            : Rest
          : AfterBraces<Rest, Open>
  : ''

type AfterClass<Text> = Text extends `${infer Char}${infer Rest}`
  ? Char extends ']'
    ? Rest
    : AfterClass<Char extends '\\' ? AfterChar<Rest> : Rest>
  : ''

type NamedField<Name extends string, Value> = Name extends `${infer Bare}?`
  ? [Bare, Value, true]
  : [Name, Value, false]

/** A colon straight after a closing brace is text. */
type AfterColon<Text> = Text extends `:${infer Rest}` ? Rest : Text

type ReadBraced<Text, Found> = Text extends `${infer Body}}${infer Rest}`
  ? Body extends `${infer Name}:${string}`
    ? Read<AfterColon<AfterBraces<Text>>, Found | NamedField<Name, string>>
    : Body extends `${infer Name}=${infer Type}`
      ? Read<AfterColon<Rest>, Found | NamedField<Name, TypeNamed<Type>>>
      : Read<AfterColon<Rest>, Found | NamedField<Body, string>>
  : Found

type ReadColon<Text, Found, Name extends string = ''> = Text extends `${infer Char}${infer Rest}`
  ? Char extends Punctuation | (Name extends '' ? Digit : never)
    ? Name extends ''
      ? Read<Text, Found>
      : CloseColon<Char extends '{' ? AfterColon<AfterBraces<Rest>> : Text, Found, Name>
    : ReadColon<Rest, Found, `${Name}${Char}`>
  : Name extends ''
    ? Found
    : Found | [Name, string, false]

type CloseColon<Text, Found, Name> = Text extends `?${infer Rest}`
  ? Read<Rest, Found | [Name, string, true]>
  : Read<Text, Found | [Name, string, false]>

type Holding<Char extends string> = `${string}${Char}${string}`

/**
 * The pattern grammar once more, for the type checker. Each step is a tail call, and plain text up
 * to a placeholder is one step, since this runs for every route.
 */
type Read<Text, Found = never> = Text extends `${infer Before}{${infer Rest}`
  ? Before extends Holding<':' | '*' | '\\'>
    ? ReadToColon<Text, Found>
    : ReadBraced<Rest, Found>
  : Text extends Holding<':' | '*'>
    ? ReadToColon<Text, Found>
    : Found

type ReadToColon<Text, Found> = Text extends `${infer Before}:${infer Rest}`
  ? Before extends Holding<'{' | '*' | '\\'>
    ? ReadChar<Text, Found>
    : ReadColon<Rest, Found>
  : ReadChar<Text, Found>

/** The next character is neither a brace nor a colon. */
type ReadChar<Text, Found> = Text extends `${infer Char}${infer Rest}`
  ? Char extends '\\'
    ? Read<AfterChar<Rest>, Found>
    : Read<Rest, Char extends '*' ? Found | ['*', string, false] : Found>
  : Found

/** The groups of a `RegExp` route, with its named groups and its mount point's placeholders. */
export type RegExpArgs = string[] & {
  0: string
  1: string
  2: string
  3: string
  // biome-ignore lint/suspicious/noExplicitAny: TypeScript cannot see a regex's groups
  [name: string]: any
}

/** The second argument of the handler for a pattern. */
export type Args<Pattern extends string | RegExp> = Pattern extends string
  ? string extends Pattern
    ? Record<string, unknown>
    : ObjectOf<Extract<Read<Pattern>, Field>>
  : RegExpArgs

type HonoSegment<F> = F extends Field ? `/:${F[0]}${F[2] extends true ? '?' : ''}` : never

/** The pattern's names as Hono would read them from a path, which types `c.req.param()`. */
export type ParamPath<Pattern extends string | RegExp> = Pattern extends string
  ? string extends Pattern
    ? AnyPath
    : '/' | HonoSegment<Read<Pattern>>
  : AnyPath

// biome-ignore lint/suspicious/noExplicitAny: Hono's own default, which fits every path
type AnyPath = any
