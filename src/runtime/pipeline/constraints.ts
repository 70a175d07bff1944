import { createMatcher } from '../../routing/match/constrained.js'
import type { Match } from '../../routing/match/matcher.js'
import { baseLength } from '../../routing/match/path.js'
import { hidesPrivatePath } from '../../routing/match/tidied-path.js'
import { Forbidden } from '../errors.js'
import type { Endpoint } from '../load/table.js'
import type { Features, Mount } from '../state/request.js'
import { isPrivate } from './access.js'

/** What a table needs if it has more than text and plain placeholders. */
export const constraints: Features['constraints'] & { createMatcher: typeof createMatcher } = {
  createMatcher,
  checkTail({ mount, host, method, appPath, path }, match) {
    if (!match.variant.tail) return
    const base = (host?.prefix ?? '') + appPath.slice(0, baseLength(mount.baseSegments, appPath))
    if (leadsToPrivate(mount, base, path, match, method)) throw new Forbidden()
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
  const { folders } = mount.pipeline
  const isPrivateByHand = (other: string): boolean =>
    !!mount.byHand?.routesAt(method, ['', ...mount.baseSegments].join('/') + other).length &&
    isPrivate(mount, { access: folders?.accessAt(other) })
  return hidesPrivatePath(
    base,
    path,
    match,
    method,
    (target) => isPrivate(mount, target),
    isPrivateByHand,
  )
}
