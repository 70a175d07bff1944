import { createMatcher } from '../../routing/match/constrained.js'
import type { Match } from '../../routing/match/matcher.js'
import { baseLength } from '../../routing/match/path.js'
import { hidesPrivatePath } from '../../routing/match/tidied-path.js'
import type { Endpoint } from '../load/table.js'
import type { Features, Mount } from '../state/request.js'

/** What a table needs if it has more than text and plain placeholders. */
export const constraints: Features['constraints'] & { createMatcher: typeof createMatcher } = {
  createMatcher,
  leadsToPrivate({ mount, host, method, appPath, path }, match) {
    const base = (host?.prefix ?? '') + appPath.slice(0, baseLength(mount.baseSegments, appPath))
    return leadsToPrivate(mount, base, path, match, method)
  },
}

/** Whether a path, once it is tidied, belongs to a private route of the table or one added by hand. */
export function leadsToPrivate(
  mount: Mount,
  base: string,
  path: string,
  match: Match<Endpoint>,
  method: string,
): boolean {
  const { isPrivate, folders } = mount.pipeline
  const isPrivateByHand = (other: string): boolean =>
    !!mount.byHand?.routesAt(method, ['', ...mount.baseSegments].join('/') + other).length &&
    isPrivate({ access: folders?.accessAt(other) })
  return hidesPrivatePath(base, path, match, method, isPrivate, isPrivateByHand)
}
