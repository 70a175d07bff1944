import * as v from 'valibot'

export const Year = v.pipe(v.string(), v.regex(/^[1-9]\d{3}$/), v.transform(Number))
export const Month = v.pipe(v.string(), v.regex(/^([1-9]|1[0-2])$/), v.transform(Number))
