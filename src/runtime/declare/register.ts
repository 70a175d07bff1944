// biome-ignore-all lint/suspicious/noEmptyInterface: these are filled by declaration merging

/** Add `Bindings`, `Variables` and `User` to this interface once, to type every handler. */
export interface Register {}

/** The patterns that `url()` accepts. `_compiled.d.ts` fills it. */
export interface Patterns {}

/** The output of each type in `_types.ts`. `_compiled.d.ts` fills it. */
export interface Types {}

/** The placeholders that file names supply, as patterns. `_compiled.d.ts` fills it. */
export interface Mounts {}

/** The declarations of an array that is too long to keep their types. `_compiled.d.ts` fills it. */
export interface Untyped {}

/**
 * The declarations whose access is optional, as `'unseen'` where their options do not tell
 * TypeScript so. `_compiled.d.ts` fills it.
 */
export interface OptionalRoutes {}

/** The `responses` of each folder that has them. `_compiled.d.ts` fills it. */
export interface FolderResponses {}

/** Has `checkResponses` if the build reads that the app sets it. `_compiled.d.ts` fills it. */
export interface Settings {}

type Registered<Key, Otherwise> = Key extends keyof Register ? Register[Key] : Otherwise

/** A required `user` would keep the context from fitting functions that are typed without one. */
type UserVariable<Key> = Key extends keyof Register ? { user: Register[Key] } : { user?: unknown }

/** The `Env` that the app had before it had Trieway: what is registered, and nothing else. */
export type OwnEnv = Pick<Register, keyof Register & ('Bindings' | 'Variables')>

/** The Hono `Env` of every handler, from `Register`. */
export interface AppEnv {
  // biome-ignore lint/suspicious/noExplicitAny: until bindings are registered, any may be read
  Bindings: Registered<'Bindings', any>
  Variables: Registered<'Variables', unknown> & UserVariable<'User'>
}

/** The `Env` of a handler whose access is optional, and which may therefore have no user. */
export interface OptionalUserEnv {
  Bindings: AppEnv['Bindings']
  Variables: Registered<'Variables', unknown> & Partial<UserVariable<'User'>>
}
