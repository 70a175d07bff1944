export type IsAny<T> = 0 extends 1 & T ? true : false

export type Flat<T> = { [Key in keyof T]: T[Key] } & {}

export type Field = [name: string, value: unknown, isOptional: boolean]

/** The object that has a union of fields. */
export type ObjectOf<Fields extends Field> = Flat<
  { [Each in Fields as Each[2] extends true ? never : Each[0]]: Each[1] } & {
    [Each in Fields as Each[2] extends true ? Each[0] : never]?: Each[1]
  }
>
