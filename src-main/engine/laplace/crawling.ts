/**
 * The Laplace approximation has a spike wherever a mode is about to vanish, as when a cohort that is run forward is
 * all but fished out. A search that is drawn to one cuts every step back some twenty times, and would crawl on for
 * thousands of steps. A sound search takes about one evaluation a step.
 */
import type { Method } from '../optimise/driver'
import type { LaplaceProblem } from './problem'

const ALLOWANCE = { atFirst: 80, perStep: 3 }

export function isCrawling(steps: number, evaluations: number): boolean {
  return evaluations > ALLOWANCE.atFirst + ALLOWANCE.perStep * steps
}

/** The same search, for `minimise`, but it ends once it is crawling. */
export function unlessCrawling(method: Method, { counts }: LaplaceProblem): Method {
  const before = counts.evaluations
  let steps = 0
  const step: Method['step'] = () =>
    isCrawling(steps++, counts.evaluations - before) ? 'no-descent' : method.step()
  return { x: method.x, value: method.value, step }
}
