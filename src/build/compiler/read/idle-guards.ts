import { dirname } from 'node:path'
import { createSampler, ifFeasible } from '../check/language.js'
import { variantMatcher } from '../check/lookup.js'
import { type Report, shownPath, startOf } from '../diagnostics.js'
import type { FolderMiddleware } from './middleware.js'
import { describePlaced, type RoutesFolder } from './routes-folder.js'

/**
 * Warns of a guard that holds no route. Outside a group it may be for routes that are added by hand,
 * so it is reported only while a route from further out answers its paths.
 */
export function reportIdleGuards(
  folder: RoutesFolder,
  idle: FolderMiddleware[],
  report: Report,
): void {
  for (const { file, group, isGuard } of idle) {
    if (!isGuard || !group) continue
    report.warn(
      startOf(file),
      `This guards no route: it covers only those that are declared inside the group ${shownPath(group)}.`,
      `Move the routes that it is for into ${shownPath(dirname(file))}, or move it to their folder.`,
    )
  }
  const guards = idle.filter(({ isGuard, group }) => isGuard && !group)
  const matcher = guards.length ? ifFeasible(() => variantMatcher(folder)) : undefined
  const sample = createSampler(folder.types?.names ?? [])
  for (const { file, path } of guards) {
    const own =
      path?.variants[0] && sample(path.variants[0])?.split('/').map(encodeURIComponent).join('/')
    const [match] = own
      ? [own, `${own}/~`].flatMap((each) => ifFeasible(() => matcher?.findAll(each)) ?? [])
      : []
    if (!match) continue
    report.warn(
      startOf(file),
      `This guards no route: ${describePlaced(match.target.route)} answers paths below ${path?.pattern}, but does not lie in that folder.`,
      'Declare a route in this folder for those paths, or put the guard on that route.',
    )
  }
}
