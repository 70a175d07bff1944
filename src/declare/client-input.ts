import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { InputTarget } from './types.js'

/** Outside JSON a value travels as text, also where the schema coerces it from anything. */
type Sent<Value, Loose> = unknown extends Value
  ? Loose
  : Value extends string | Blob | undefined
    ? Value
    : Value extends readonly (infer Item)[]
      ? Sent<Item, Exclude<Loose, unknown[]>>[]
      : string

type Fields<Input, Loose> = unknown extends Input
  ? Record<string, Loose>
  : { [Name in keyof Input]: Sent<Input[Name], Loose> }

interface LooseValues {
  query: string | string[]
  form: string | Blob | (string | Blob)[]
  header: string
  cookie: string
}

type InputAt<Target, Input> = Target extends keyof LooseValues
  ? Fields<Exclude<Input, undefined>, LooseValues[Target]>
  : Input

/** A browser sends cookies by itself, and refuses a script that sets them. */
type IsOptional<Target, Input> = Target extends 'cookie'
  ? true
  : undefined extends Input
    ? true
    : Target extends 'json' | 'form'
      ? false
      : Record<never, never> extends Input
        ? true
        : false

type Part<Schemas, Target extends InputTarget> =
  Schemas extends Record<Target, infer Schema extends StandardSchemaV1>
    ? IsOptional<Target, StandardSchemaV1.InferInput<Schema>> extends true
      ? { [Key in Target]?: InputAt<Target, StandardSchemaV1.InferInput<Schema>> }
      : { [Key in Target]: InputAt<Target, StandardSchemaV1.InferInput<Schema>> }
    : unknown

/** What a handler that validates by itself, such as one from `defineHandler`, asks for. */
type OwnInput<Input> = [Input] extends [never]
  ? unknown
  : 0 extends 1 & Input
    ? unknown
    : Input extends { in: infer Asked }
      ? Omit<Asked, 'param'>
      : unknown

type Flat<T> = { [Key in keyof T]: T[Key] } & {}

/** The argument of a call through Hono's client. */
export type ClientInput<Params, Schemas, HandlerInput> = Flat<
  ([keyof Params] extends [never] ? unknown : { param: Params }) &
    Part<Schemas, 'query'> &
    Part<Schemas, 'json'> &
    Part<Schemas, 'form'> &
    Part<Schemas, 'header'> &
    Part<Schemas, 'cookie'> &
    OwnInput<HandlerInput>
>
