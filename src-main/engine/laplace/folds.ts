/**
 * Where the inner problem has several modes, one can vanish as the parameters move. Just before it does, its Hessian
 * is nearly singular and the Laplace approximation rises without limit. That spike is no optimum, but a search is
 * drawn to it: each step is cut back again and again, because its longer trials land on another mode.
 */
import { minimise, type Exit, type Method } from '../optimise/driver'
import type { SeededProblem } from '../optimise/seeded-quasi-newton'
import { copyOf } from '../optimise/vectors'

/** A search is on a spike once this many steps in a row have each taken this many trials. */
const SPIKE = { steps: 3, trials: 3 }
/** Just past a fold each inner search takes very many steps, so a step that has had this many trials gets no more. */
const MAX_TRIALS = 8

type Evaluate = SeededProblem['evaluate']

/** Minimises, and starts afresh from the far side of a spike. Where it meets another, it gives up. */
export function minimiseAcrossFolds(
  startAt: (x: Float64Array, evaluate: Evaluate) => Method,
  start: Float64Array,
  evaluate: Evaluate,
  maxSteps: number,
): { exit: Exit; method: Method } {
  let feasibleTrials: Float64Array[] = []
  const recorded: Evaluate = (x, gradient, gain, ceiling) => {
    if (feasibleTrials.length >= MAX_TRIALS) return Infinity
    const value = evaluate(x, gradient, gain, ceiling)
    if (value < Infinity) feasibleTrials.push(copyOf(x))
    return value
  }
  let method = startAt(start, recorded)
  let [hardSteps, hasCrossed] = [0, false]
  const step = (): Exit | null => {
    feasibleTrials = []
    const exit = method.step()
    hardSteps = feasibleTrials.length >= SPIKE.trials ? hardSteps + 1 : 0
    if (exit === 'converged' || hardSteps < (exit ? 1 : SPIKE.steps)) return exit
    if (hasCrossed) return 'no-descent'
    hasCrossed = true
    hardSteps = 0
    // The first trial is far off, and the last may be on this side.
    const [, farSide] = feasibleTrials.splice(0)
    method = startAt(farSide, recorded)
    return null
  }
  const exit = minimise({ x: method.x, value: method.value, step }, { maxSteps })
  return { exit, method }
}
