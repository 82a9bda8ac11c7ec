import { optimise } from '@main/engine/optimise/optimise'
import { testProblem } from '@main/engine/optimise/problems'
import { geometricMean, median, stepScales } from '../benchmarks/measure'
import reference from '../fixtures/optimisers.json'

export const SCIPY_PEERS = { bfgs: 'scipy-bfgs', lbfgs: 'scipy-l-bfgs-b', 'cg-polak-ribiere': 'scipy-cg' }

/** Calls, each of which may give a value and a gradient, until the gradient is small. Infinity if it never is. */
export function costOf(problem, n, options) {
  const { reason, evaluations, gradients } = optimise(testProblem(problem, { n }), {
    gradientTolerance: 1e-5,
    mostEvaluations: 20_000,
    ...options,
  })
  return reason === 'converged' ? Math.max(evaluations, gradients) : Infinity
}

/** Medians over first steps. The ratio is over the problems that SciPy solves. */
export function againstScipy(method, firstSteps, peer = SCIPY_PEERS[method]) {
  const { rows } = reference.peers.gradient
  const ours = rows.map(({ problem, n }) =>
    median(stepScales(firstSteps).map((stepScale) => costOf(problem, n, { method, stepScale }))),
  )
  const theirs = rows.map((row) => row[peer] && row[peer].evaluations + (row[peer].hessianProducts ?? 0))
  return {
    ours,
    theirs,
    ratio: geometricMean(ours.flatMap((cost, row) => (theirs[row] ? cost / theirs[row] : []))),
  }
}
