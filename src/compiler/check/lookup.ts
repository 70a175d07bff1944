import type { StandardSchemaV1 } from '@standard-schema/spec'
import type { Schemas } from '../../match/form.js'
import { createMatcher, type Matcher } from '../../match/matcher.js'
import { packTable } from '../../table/pack.js'
import type { Form } from '../../table/route.js'
import type { RouteData, RoutesFolder } from '../read/folder.js'

const ACCEPT_ANY: StandardSchemaV1 = {
  '~standard': { version: 1, vendor: 'trieway', validate: (value) => ({ value }) },
}

/** The real matcher over a folder's routes. A custom type that is not given accepts any text. */
export function formMatcher(
  { list, types }: Pick<RoutesFolder, 'list' | 'types'>,
  schemas: Schemas = {},
): Matcher<Form<RouteData>> {
  return createMatcher(
    packTable(list, (form, row) => [row, form.route.forms.indexOf(form)]),
    Object.fromEntries(types?.names.map((name) => [name, schemas[name] ?? ACCEPT_ANY]) ?? []),
    ([row, index]: [number, number]) => list.routes[row]?.forms[index] as Form<RouteData>,
  )
}
