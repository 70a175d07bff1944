import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { InputTarget, IsEitherBody } from './types.js'
import type { Field, Flat, ObjectOf } from './utilities.js'

/** Outside JSON a value travels as text, also where the schema coerces it from anything. */
type Sent<Value, Loose> = unknown extends Value
  ? Loose
  : Value extends string | Blob | undefined
    ? Value
    : Value extends readonly (infer Item)[]
      ? Sent<Item, Exclude<Loose, unknown[]>>[]
      : string

/** The part of a value that has fields of its own. */
type Nested<Value> = unknown extends Value
  ? never
  : Value extends string | number | boolean | bigint | Blob | Date | null | undefined
    ? never
    : Value extends readonly (infer Item)[]
      ? [Exclude<Item, unknown[]>] extends [never]
        ? never
        : [Nested<Exclude<Item, unknown[]>>] extends [never]
          ? never
          : Value
      : Value

/** Hono's client would send an object as `[object Object]`, so each leaf gets a name of its own. */
type Leaves<Value, Name extends string, IsOptional, Loose, Depth extends 0[]> = [
  Nested<Value>,
] extends [never]
  ? [Name, Sent<Value, Loose>, IsOptional]
  : Depth['length'] extends 4
    ? [`${Name}[${string}`, Loose, true]
    :
        | Below<
            Nested<Value>,
            Name,
            [Value] extends [Nested<Value>] ? IsOptional : true,
            Loose,
            [0, ...Depth]
          >
        | ([Exclude<Value, Nested<Value> | null | undefined>] extends [never]
            ? never
            : [Name, Sent<Exclude<Value, Nested<Value>>, Loose>, true])

type Below<
  Value,
  Name extends string,
  IsOptional,
  Loose,
  Depth extends 0[],
  All = Value,
> = Value extends readonly (infer Item)[]
  ? Leaves<Item, `${Name}[${number}]`, true, Loose, Depth>
  : {
      [Key in keyof Value & (string | number)]: Leaves<
        Value[Key],
        Name extends '' ? `${Key}` : `${Name}[${Key}]`,
        [All] extends [Record<Key, unknown>] ? IsOptional : true,
        Loose,
        Depth
      >
    }[keyof Value & (string | number)]

type Fields<Input, Loose> = unknown extends Input
  ? Record<string, Loose>
  : Input extends unknown
    ? [{ [Name in keyof Input]-?: Nested<Input[Name]> }[keyof Input]] extends [never]
      ? { [Name in keyof Input]: Sent<Input[Name], Loose> }
      : ObjectOf<Extract<Below<Input, '', false, Loose, []>, Field>>
    : never

interface LooseValues {
  query: string | string[]
  form: string | Blob | (string | Blob)[]
  header: string
  cookie: string
}

type InputAt<Target, Input> = Target extends keyof LooseValues
  ? Fields<Exclude<Input, undefined>, LooseValues[Target]>
  : Input

/**
 * A browser sends cookies by itself, and refuses a script that sets them. Hono's client cannot be
 * called with a union of inputs, so each of two bodies is optional.
 */
type IsOptional<Schemas, Target, Input> = Target extends 'cookie'
  ? true
  : undefined extends Input
    ? true
    : Target extends 'json' | 'form'
      ? IsEitherBody<Schemas, Target>
      : Record<never, never> extends Input
        ? true
        : false

type Part<Schemas, Target extends InputTarget> =
  Schemas extends Record<Target, infer Schema extends StandardSchemaV1>
    ? IsOptional<Schemas, Target, StandardSchemaV1.InferInput<Schema>> extends true
      ? { [Key in Target]?: InputAt<Target, StandardSchemaV1.InferInput<Schema>> }
      : { [Key in Target]: InputAt<Target, StandardSchemaV1.InferInput<Schema>> }
    : unknown

/** What `use` asks for, or a handler that validates by itself, as one from `defineHandler` does. */
type OwnInput<Input> = [Input] extends [never]
  ? unknown
  : 0 extends 1 & Input
    ? unknown
    : Input extends { in: infer Asked }
      ? Omit<Asked, 'param'>
      : unknown

/** The argument of a call through Hono's client. */
export type ClientInput<Params, Schemas, HandlerInput, Use> = Flat<
  ([keyof Params] extends [never] ? unknown : { param: Params }) &
    Part<Schemas, 'query'> &
    Part<Schemas, 'json'> &
    Part<Schemas, 'form'> &
    Part<Schemas, 'header'> &
    Part<Schemas, 'cookie'> &
    OwnInput<HandlerInput> &
    OwnInput<Use>
>
