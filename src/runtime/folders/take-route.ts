import { andThen } from '../and-then.js'
import { askedMethodOf } from '../pipeline/miss.js'
import { takeRoute } from '../pipeline/route.js'
import type { TakeRoute } from '../state/request.js'
import type { FolderTable } from './folder-table.js'
import { shareMiss } from './other-origins.js'
import { answerPreflight, type GoOn } from './preflight.js'

/** Takes a route as usual, after the folders have had their say on a preflight and on a miss. */
export function takeRouteAmong(table: FolderTable): TakeRoute {
  return (c, state, index, match) => {
    const goOn: GoOn = (at) => {
      const sharing = match || state.host?.yields ? undefined : shareMiss(table, c, state)
      return andThen(sharing, () => takeRoute(c, state, at, match))
    }
    const asked = askedMethodOf(c, state)
    const answer = asked ? answerPreflight(table, c, state, index, asked, goOn) : undefined
    return answer ?? goOn(index)
  }
}
