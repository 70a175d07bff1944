import type { StandardSchemaV1 } from '@standard-schema/spec'
import { createMatcher } from '../../routing/match/constrained.js'
import { allowedMethods } from '../../routing/match/describe.js'
import type { Matcher } from '../../routing/match/matcher.js'
import { BUILT_IN_TYPES } from '../../routing/match/types.js'
import type { Schemas } from '../../routing/match/variant.js'
import { RouteError } from '../../routing/pattern/route-error.js'
import { honoPathOf } from '../../routing/table/hono-path.js'
import { packTable } from '../../routing/table/pack.js'
import { createRoute, normaliseMethods, type Route } from '../../routing/table/route.js'
import { describeRoute, RouteList } from '../../routing/table/route-list.js'
import { checkedOptions } from '../load/arrival.js'
import { type Action, type Endpoint, TABLE, type Table } from '../load/table.js'
import { constraints as allConstraints } from '../pipeline/constraints.js'
import { checkResponses } from '../schemas/check-responses.js'
import { textInputFor } from '../schemas/text-inputs.js'
import { schemaSteps } from '../schemas/validate.js'
import { patternOf, type RouteDefinition } from './definition.js'

/** A route as it was added, with its pattern and its methods spelled out. */
export type RouterRoute<T> = Omit<RouteDefinition<T>, 'pattern'> & {
  pattern: string | RegExp
  /** Upper case. Empty for a route that takes any method. */
  methods: string[]
}

export interface RouterMatch<T> {
  target: T
  /** For a `RegExp` route, an array of its groups. */
  args: Record<string, unknown>
  route: RouterRoute<T>
}

interface RouterEndpoint<T> extends Endpoint {
  route: RouterRoute<T>
}

/** A table in memory, for routes that are known only at run time. Targets can be any value. */
export class Router<T = unknown> {
  readonly #list = new RouteList<RouterRoute<T>>()
  readonly #schemas: Schemas = {}
  readonly #typeNames = new Map<StandardSchemaV1, string>()
  /** Packed on the first lookup after a change. */
  #packed: Matcher<RouterEndpoint<T>> | undefined

  /** Adds a route. Throws, and changes nothing, if it is malformed or conflicts with another. */
  add(definition: RouteDefinition<T>): this {
    const route = this.#toRoute(definition)
    const rival = this.#insert(route)
    if (rival) {
      throw new RouteError(
        `${describeRoute(route)} conflicts with ${describeRoute(rival)}.`,
        'Change one of them, or use addUnlessExists().',
      )
    }
    return this
  }

  /** Like `add`, but returns false on a conflict. */
  addUnlessExists(definition: RouteDefinition<T>): boolean {
    return !this.#insert(this.#toRoute(definition))
  }

  /** Looks up a path as it stands in a URL, without its query. */
  match(path: string, method = 'GET'): RouterMatch<T> | undefined {
    const match = this.#matcher().find(method.toUpperCase(), checkPath(path))
    if (!match) return undefined
    const { route } = match.target
    return { target: route.target, args: match.args, route }
  }

  /** The methods that the path can be asked with, as in an `Allow` header. */
  allowed(path: string): string[] {
    return allowedMethods(this.#matcher(), checkPath(path))
  }

  /** Every route, in the order of precedence. */
  orderedRoutes(): RouterRoute<T>[] {
    return this.#list.rankedRoutes().map(({ data }) => data)
  }

  [TABLE](): Table {
    const { routes } = this.#list
    const odd = routes.find(({ data }) => typeof data.target !== 'function')
    if (odd) throw new TypeError(`The target of ${describeRoute(odd)} is not a handler.`)
    return {
      matcher: () => this.#matcher(),
      hasPrivate: routes.some(({ data }) => (data.access ?? 'public') !== 'public'),
      plugins: [],
      features: {
        constraints: allConstraints,
        schemas: schemaSteps,
        text: textInputFor,
        responses: checkResponses,
      },
    }
  }

  #toRoute(definition: RouteDefinition<T>): Route<RouterRoute<T>> {
    const pattern = patternOf(definition)
    const methods = normaliseMethods(definition.method)
    const constraints = new Map<string, string>()
    const knownTypes = Object.keys(BUILT_IN_TYPES)
    for (const [name, constraint] of Object.entries(definition.constraints ?? {})) {
      const type = typeof constraint === 'string' ? constraint : this.#nameOf(name, constraint)
      if (typeof constraint !== 'string') knownTypes.push(type)
      constraints.set(name, type)
    }
    const input = { methods, mount: '', pattern, constraints, fileIndex: 0 }
    return createRoute(input, knownTypes, { ...definition, pattern, methods: [...methods] })
  }

  /** One schema is one type, so two routes that differ in nothing else conflict. */
  #nameOf(placeholder: string, schema: StandardSchemaV1): string {
    if (!schema?.['~standard']) {
      throw new RouteError(
        `The constraint for ${placeholder} is not a schema.`,
        'Give a Standard Schema, or the name of a built-in type.',
      )
    }
    const name = this.#typeNames.get(schema) ?? `of ${placeholder} (${this.#typeNames.size + 1})`
    this.#typeNames.set(schema, name)
    this.#schemas[name] = schema
    return name
  }

  #insert(route: Route<RouterRoute<T>>): Route<RouterRoute<T>> | undefined {
    const rival = this.#list.add(route)
    if (!rival) this.#packed = undefined
    return rival
  }

  #matcher(): Matcher<RouterEndpoint<T>> {
    if (!this.#packed) {
      const { routes } = this.#list
      const table = packTable(this.#list, (_, order) => order)
      const unpack = (order: number): RouterEndpoint<T> =>
        toEndpoint(routes[order] as Route<RouterRoute<T>>)
      this.#packed = createMatcher(table, unpack, this.#schemas)
    }
    return this.#packed
  }
}

function toEndpoint<T>(checked: Route<RouterRoute<T>>): RouterEndpoint<T> {
  const route = checked.data
  const handler = route.target as Action['handler']
  return {
    route,
    controller: 'Router',
    handler: (typeof handler === 'function' && handler.name) || 'target',
    access: route.access,
    path: honoPathOf(checked),
    folders: [],
    load: (_, name) => {
      // Without a build, only a gap in a list is sure to be a mistake.
      checkedOptions(name, { use: route.use })
      return { handler, options: route }
    },
  }
}

function checkPath(path: string): string {
  if (path && path[0] !== '/') throw new TypeError(`The path "${path}" must start with a slash.`)
  return path || '/'
}
