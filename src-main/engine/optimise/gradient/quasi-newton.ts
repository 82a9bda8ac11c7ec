/** Methods that build a full matrix from the changes in the gradient. */
import { inverse, Matrix } from 'ml-matrix'
import { axes, times, type Rows } from '../matrices'
import { dot, scaled } from '../vectors'
import { CLOSE_SEARCH, lineSearchMethod, type DirectionRuleFactory } from './line-search-method'
import type { SecantPair } from './gradient-search'
import type { GradientMethod, GradientOptions } from './options'
import { TrustRegion, type HessianSource } from './trust-region'
import {
  addTerms,
  bfgsUpdate,
  broydenUpdate,
  dfpUpdate,
  exchanged,
  greenstadtUpdate,
  inverseScale,
  sr1Update,
  type Update,
} from './updates'

/** Changes the inverse Hessian in place. */
type InverseUpdate = (H: Rows, pair: SecantPair, options: GradientOptions) => void

/** SR1 starts from this share of the usual scale, which would make its first denominator exactly 0. */
const SR1_SCALE = 0.5
const MIDDLE_OF_FAMILY = 0.5

function by(update: Update): InverseUpdate {
  return (H, pair) => addTerms(H, update(pair, times(H, pair.y)))
}

/** Oren and Luenberger's self-scaling: H is rescaled to fit each step before it is updated. */
const selfScaling: InverseUpdate = (H, pair, options) => {
  const scale = dot(pair.s, pair.y) / dot(pair.y, times(H, pair.y))
  if (scale > 0 && scale < Infinity) for (const row of H) row.set(scaled(scale, row))
  by(bfgsUpdate)(H, pair, options)
}

function onInverse(revise: InverseUpdate, scaleShare = 1): DirectionRuleFactory {
  return ({ start }, options) => {
    let H: Rows | undefined
    return {
      nextDirection({ gradient }, last) {
        if (!last) return { direction: scaled(-1, gradient) }
        H ??= axes(start.length, options.initialScaling === false ? 1 : scaleShare * inverseScale(last))
        revise(H, last, options)
        const step = times(H, gradient)
        // An indefinite H can give an uphill direction. Its opposite is then downhill, and has negative curvature
        // in the model.
        return { direction: scaled(-Math.sign(dot(step, gradient)), step), isNaturalStep: true }
      },
      estimatedHessian: () => H && invert(H),
    }
  }
}

function invert(matrix: Rows): Rows | undefined {
  try {
    return inverse(new Matrix(matrix))
      .to2DArray()
      .map((row) => Float64Array.from(row))
  } catch {
    // A singular estimate of the inverse has no Hessian to show.
    return undefined
  }
}

function sr1Curvature(n: number): HessianSource {
  const B = axes(n)
  return { at: () => B, learn: (pair) => addTerms(B, sr1Update(exchanged(pair), times(B, pair.s))) }
}

const inFamily: InverseUpdate = (H, pair, options) =>
  by(broydenUpdate(options.beta ?? MIDDLE_OF_FAMILY))(H, pair, options)

const kind = { family: 'quasi-newton', uses: 'gradient' } as const

export const QUASI_NEWTON_METHODS: GradientMethod[] = [
  { ...kind, id: 'bfgs', name: 'BFGS', create: lineSearchMethod(onInverse(by(bfgsUpdate))) },
  { ...kind, id: 'dfp', name: 'DFP', create: lineSearchMethod(onInverse(by(dfpUpdate)), CLOSE_SEARCH) },
  { ...kind, id: 'broyden-family', name: 'Broyden family', create: lineSearchMethod(onInverse(inFamily)) },
  {
    ...kind,
    id: 'self-scaling',
    name: 'Self-scaling BFGS',
    create: lineSearchMethod(onInverse(selfScaling)),
  },
  { ...kind, id: 'sr1', name: 'SR1', create: lineSearchMethod(onInverse(by(sr1Update), SR1_SCALE)) },
  {
    ...kind,
    id: 'sr1-trust',
    name: 'SR1, in a trust region',
    create: (objective, options) => new TrustRegion(objective, options, sr1Curvature(objective.start.length)),
  },
  {
    ...kind,
    id: 'greenstadt',
    name: "Greenstadt's update",
    create: lineSearchMethod(onInverse(by(greenstadtUpdate))),
  },
]
