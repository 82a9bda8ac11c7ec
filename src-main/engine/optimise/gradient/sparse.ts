/** Methods that estimate the Hessian itself, and solve with it at each step. */
import { LuDecomposition, Matrix } from 'ml-matrix'
import { axes, type Rows } from '../matrices'
import { scaled } from '../vectors'
import { lineSearchMethod, type DirectionRuleFactory } from './line-search-method'
import { modifiedLdl } from './ldl'
import type { GradientMethod } from './options'
import { schubertUpdate, shannoUpdate, tointUpdate, type SparseUpdate } from './sparse-updates'
import { dfpUpdate, inverseScale } from './updates'

/** Solves B p = minus the gradient for the direction p. If that is not downhill, the method starts again. */
type Solve = (B: Rows, downhill: Float64Array) => Float64Array

const solveSymmetric: Solve = (B, downhill) => modifiedLdl(B).solve(downhill)

const solveUnsymmetric: Solve = (B, downhill) => {
  const factors = new LuDecomposition(new Matrix(B))
  if (factors.isSingular()) return scaled(0, downhill)
  return Float64Array.from(factors.solve(Matrix.columnVector(downhill)).getColumn(0))
}

function onHessian(update: SparseUpdate, solve: Solve, isFull = false): DirectionRuleFactory {
  return (objective, { initialScaling = true }) => {
    const all = [...objective.start.keys()]
    const pattern = isFull ? all.map(() => all) : objective.pattern
    let B: Rows | undefined
    return {
      nextDirection({ gradient }, last) {
        const downhill = scaled(-1, gradient)
        if (!last) return { direction: downhill }
        B ??= axes(all.length, initialScaling ? 1 / inverseScale(last) : 1)
        update(B, last, pattern)
        return { direction: solve(B, downhill), isNaturalStep: true }
      },
      estimatedHessian: () => B?.map((row) => row.slice()),
    }
  }
}

/** Broyden's update, which is Schubert's on a full pattern. */
export const BROYDEN_GOOD: GradientMethod = {
  id: 'broyden-good',
  name: "Broyden's good update",
  family: 'quasi-newton',
  uses: 'gradient',
  create: lineSearchMethod(onHessian(schubertUpdate, solveUnsymmetric, true)),
}

const kind = { family: 'sparse-quasi-newton', uses: 'gradient' } as const

export const SPARSE_METHODS: GradientMethod[] = [
  {
    ...kind,
    id: 'schubert',
    name: "Schubert's update",
    create: lineSearchMethod(onHessian(schubertUpdate, solveUnsymmetric)),
  },
  {
    ...kind,
    id: 'sparse-psb',
    name: "Toint's sparse PSB",
    create: lineSearchMethod(onHessian(tointUpdate, solveSymmetric)),
  },
  {
    ...kind,
    id: 'sparse-bfgs',
    name: "Shanno's sparse BFGS",
    // On a Hessian, DFP's formula is the BFGS update.
    create: lineSearchMethod(onHessian(shannoUpdate(dfpUpdate), solveSymmetric)),
  },
]
