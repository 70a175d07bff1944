import type { AppEnv, OptionalRoutes, OptionalUserEnv } from './register.js'

/** What the build says of the optional routes that are written with this method and pattern. */
type Listed<Key> = OptionalRoutes[Extract<keyof OptionalRoutes, Key>]

type IsOptional<Key, Stated> = [Stated] extends [never]
  ? 'unseen' extends Listed<Key>
    ? true
    : false
  : [Stated] extends ['optional']
    ? true
    : 'optional' extends Stated
      ? [Listed<Key>] extends [never]
        ? false
        : true
      : false

/** The `Env` of a declaration's handler. `Stated` is the type of its own `access`, if it has one. */
export type EnvFor<Key, Stated> = [keyof OptionalRoutes | Stated] extends [never]
  ? AppEnv
  : IsOptional<Key, Stated> extends true
    ? OptionalUserEnv
    : AppEnv

/** Infers `Level` from the option `access`, and asks nothing of the options. */
export type InferAccess<Level> = [Level] extends [unknown] ? unknown : { access?: Level }
