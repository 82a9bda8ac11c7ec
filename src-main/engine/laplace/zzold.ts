/** Standard errors, from the Hessian of the Laplace approximation at its maximum. */
import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import type { LocalOptimum } from './maximise'
import { LaplaceObjective, onGradientNorm } from './objective'
import { bySlot, type LaplaceProblem } from './problem'

const DIFFERENCE_STEP = 1e-4
const INNER_TOLERANCE = onGradientNorm(1e-9)
/** A variable with less curvature than this, and this near its bound, lies on the flat tail that ends there. */
const FLAT_TAIL = { curvature: 1e-4, length: Math.log(1e4) }
/** The share of a parameter's curvature that the others must leave unexplained, or it is not identified. */
const MIN_OWN_SHARE = 1e-7

export interface Uncertainty {
  /** For each variable, the standard error of its reported value. Null if it is fixed or at a bound. */
  standardErrors: (number | null)[]
  /** The variables at a bound, or on the flat tail that leads to one. */
  atBound: Set<number>
  /** A variable that the data cannot tell from the others, if there is one. There are no standard errors then. */
  unidentified: number | null
  /** Where a search stopped short of a peak, the variable with the most left to gain. */
  unsettled: number | null
  /** Two variables' covariance through the outer parameters is the dot product of their loadings. */
  loadingsOf?: (variable: number) => number[]
}

/** The slopes, along one parameter, of the gradient and of every variable's mode. */
interface Difference {
  slot: number
  gradient: Float64Array
  mode: Float64Array
}

/** The `held` variables are taken as known. */
export function measureUncertainty(
  likelihood: LaplaceProblem,
  optimum: LocalOptimum,
  held: number[] = [],
): Uncertainty {
  const { map, hints, kernel } = likelihood
  const x = bySlot(map, optimum.values)
  const outer = [...x.keys()].filter((slot) => !map.integrated[slot] && !held.includes(map.variableOf[slot]))
  const boundSlots = new Set(outer.filter((slot) => x[slot] <= map.lower[slot] || x[slot] >= map.upper[slot]))
  const isIdle = (slot: number): boolean =>
    hints.isIdle(map.variableOf[slot], (variable) => boundSlots.has(map.slotOf[variable]))

  const differences: Difference[] = []
  for (const slot of outer.filter((slot) => !boundSlots.has(slot) && !isIdle(slot))) {
    const difference = differentiate(likelihood, optimum, x, slot)
    const isFlat =
      hints.hasFlatTail(map.variableOf[slot]) && Math.abs(difference.gradient[slot]) < FLAT_TAIL.curvature
    if (isFlat && x[slot] < map.lower[slot] + FLAT_TAIL.length) boundSlots.add(slot)
    else differences.push(difference)
  }
  const atBound = new Set([...map.slotOf.keys()].filter((variable) => boundSlots.has(map.slotOf[variable])))

  const scales = differences.map(({ slot, gradient }) => 1 / Math.sqrt(Math.abs(gradient[slot]) || 1))
  const unsettled = optimum.exit === 'converged' ? null : steepest(likelihood, optimum, differences, scales)
  const factor = factorScaledHessian(differences, scales)
  const singularRow = factor.findIndex((row, i) => !(row[i] ** 2 > MIN_OWN_SHARE))
  if (singularRow >= 0) {
    const unidentified = map.variableOf[differences[singularRow].slot]
    return {
      standardErrors: Array.from(likelihood.reportedValues(), () => null),
      atBound,
      unidentified,
      unsettled,
    }
  }

  // The variance at fixed parameters, plus theirs carried through by the delta method.
  new LaplaceObjective(likelihood, 'newton', optimum.values).valueAndGradient(x, x.slice(), INNER_TOLERANCE)
  const loadingsOf = (variable: number): number[] => {
    const whitened: number[] = []
    factor.forEach((row, i) => {
      let slope = differences[i].mode[variable] * scales[i]
      for (let k = 0; k < i; k++) slope -= row[k] * whitened[k]
      whitened.push(slope / row[i])
    })
    return whitened
  }
  const standardErrors = Array.from(likelihood.reportedValues(), (_, variable) => {
    const variance = loadingsOf(variable).reduce(
      (sum, one) => sum + one ** 2,
      kernel.varianceAtMode(variable),
    )
    return variance > 0 ? Math.sqrt(variance) : null
  })
  return { standardErrors, atBound, unidentified: null, unsettled, loadingsOf }
}

function steepest(
  likelihood: LaplaceProblem,
  optimum: LocalOptimum,
  differences: Difference[],
  scales: number[],
): number | null {
  const x = bySlot(likelihood.map, optimum.values)
  const gradient = new Float64Array(x.length)
  new LaplaceObjective(likelihood, 'newton', optimum.values).valueAndGradient(x, gradient, INNER_TOLERANCE)
  const slopes = differences.map(({ slot }, i) => Math.abs(gradient[slot]) * scales[i])
  const most = Math.max(...slopes)
  return most > 0 ? likelihood.map.variableOf[differences[slopes.indexOf(most)].slot] : null
}

/** The rows of the Cholesky factor of the Hessian, scaled to a unit diagonal. */
function factorScaledHessian(differences: Difference[], scales: number[]): number[][] {
  if (differences.length === 0) return []
  const hessian = differences.map((row, i) =>
    differences.map(
      (column, j) => 0.5 * (row.gradient[column.slot] + column.gradient[row.slot]) * (scales[i] * scales[j]),
    ),
  )
  return new CholeskyDecomposition(new Matrix(hessian)).lowerTriangularMatrix.to2DArray()
}

/** Central differences of the exact gradient. The step shrinks until both ends are feasible. */
function differentiate(
  likelihood: LaplaceProblem,
  optimum: LocalOptimum,
  x: Float64Array,
  slot: number,
): Difference {
  const sample = (move: number): Omit<Difference, 'slot'> | null => {
    const gradient = new Float64Array(x.length)
    const objective = new LaplaceObjective(likelihood, 'newton', optimum.values)
    if (objective.valueAndGradient(x.with(slot, x[slot] + move), gradient, INNER_TOLERANCE) === Infinity)
      return null
    return { gradient, mode: likelihood.reportedValues() }
  }
  const scale = likelihood.hints.scaleOf(likelihood.map.variableOf[slot], x[slot])
  for (let step = DIFFERENCE_STEP * scale, tries = 0; tries < 4; step /= 20, tries++) {
    const [above, below] = [sample(step), sample(-step)]
    if (!above || !below) continue
    const slope = (key: 'gradient' | 'mode'): Float64Array =>
      above[key].map((value, i) => (value - below[key][i]) / (2 * step))
    return { slot, gradient: slope('gradient'), mode: slope('mode') }
  }
  return { slot, gradient: new Float64Array(x.length), mode: likelihood.reportedValues().fill(0) }
}
