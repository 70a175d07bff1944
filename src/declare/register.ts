// biome-ignore-all lint/suspicious/noEmptyInterface: these are filled by declaration merging

/** Add `Bindings`, `Variables` and `User` to this interface once, to type every handler. */
export interface Register {}

/** The patterns that `url()` accepts. `_compiled.d.ts` fills it. */
export interface Patterns {}

/** The output of each type in `_types.ts`. `_compiled.d.ts` fills it. */
export interface Types {}

type Registered<Key, Otherwise> = Key extends keyof Register ? Register[Key] : Otherwise

/** The Hono `Env` of every handler, from `Register`. */
export interface AppEnv {
  // biome-ignore lint/suspicious/noExplicitAny: until bindings are registered, any may be read
  Bindings: Registered<'Bindings', any>
  Variables: Registered<'Variables', unknown> & { user: Registered<'User', unknown> }
}
