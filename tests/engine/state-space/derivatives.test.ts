import { LaplaceObjective, TIGHT } from '@main/engine/laplace/objective'
import { bySlot } from '@main/engine/laplace/problem'
import { CholeskyDecomposition, Matrix } from 'ml-matrix'
import { describe, expect, test } from 'vitest'
import { AUTUMN, EGGS, simulated, SPRING, stateSpaceModel, withCovariate } from './support'

const { stock } = simulated(7)
const byAge = (...groups) => Array.from({ length: 8 }, (_, a) => groups[Math.min(a, groups.length - 1)])
const structured = (structure, more = {}) => ({ structure, ...more })
const measuring = (measures) => structured({ fleets: { [EGGS]: { measures } } })

const OPTIONS = {
  'the assessment': { preset: 'assessment' },
  'the default': {},
  'additive deviations with AR(1)': { deviations: 'additive', ar1: true, estimateM: false },
  'deviations at some ages, each its own': { byAge: true, ar1: true, varyingAges: [2, 5] },
  'year effects in the catch, and no prior on L': { catchYearEffects: true, mPriorSd: 0 },
  'F without correlation': structured({ fCorrelation: 'none', fSdGroups: byAge(0, 1) }),
  'F with one correlation, and an unfished age': structured({
    fCorrelation: 'equal',
    fGroups: byAge(null, 0, 1, 2),
  }),
  Ricker: structured({ recruitment: 'ricker', nSdGroups: byAge(0, 1, 1, 2) }),
  'Beverton-Holt': structured({ recruitment: 'beverton-holt' }),
  'periods of recruitment': structured({ recruitment: 'mean', recruitmentBreaks: [2021] }),
  'scaled catches': structured({ catchScaling: [{ year: 2022, groups: byAge(0, 0, 1) }] }),
  'AR errors': structured({
    fleets: { [AUTUMN]: { errors: 'ar', distanceGroups: byAge(0, 1), sigmaGroups: byAge(7, 8) } },
  }),
  'unstructured errors': structured({ fleets: { [SPRING]: { errors: 'unstructured' } } }),
  'a power': structured({ fleets: { [SPRING]: { powerGroups: byAge(0, null) } } }),
  "a survey's own plus group": structured({ fleets: { [SPRING]: { plusGroup: true } } }),
  'no plus group': structured({ fleets: { catch: { plusGroup: false }, [AUTUMN]: { plusGroup: false } } }),
  'an index of fishable biomass': measuring('fishable-biomass'),
  'an index of total biomass': measuring('total-biomass'),
  'an index of total numbers': measuring('total-number'),
  'fixed values, and data left out': {
    fix: { sdF: 0.2, eta: { [SPRING]: 0.05 } },
    leaveOut: [{ year: 2020, age: 3 }],
  },
}

/** Lends the likelihood at a point that is no optimum, and where no parameter is 0. */
function atOddPoint(model, use) {
  stateSpaceModel(withCovariate(stock), model).withLikelihood((likelihood) => {
    const start = likelihood.firstStart()
    const { lower } = likelihood.map
    const x = bySlot(likelihood.map, start).map((value, slot) =>
      lower[slot] > 0
        ? Math.max(value, 0.002)
        : Math.max(value, lower[slot] + 2 * (lower[slot] < -2)) + 0.02 * Math.cos(slot),
    )
    use(likelihood, new LaplaceObjective(likelihood, 'newton', start), x)
  })
}

describe.for(Object.entries(OPTIONS))('with %s', ([, model]) => {
  test('the gradient of the Laplace objective agrees with differences', () =>
    atOddPoint(model, ({ map }, objective, x) => {
      const gradient = x.slice()
      expect(objective.valueAndGradient(x, gradient, TIGHT)).toBeLessThan(Infinity)
      x.forEach((value, slot) => {
        // A difference of fourth order allows a step long enough to drown the rounding error.
        const step = map.lower[slot] > 0 ? 0.01 * value : 0.001
        const across = (move) =>
          objective.value(x.with(slot, value + move), TIGHT) -
          objective.value(x.with(slot, value - move), TIGHT)
        const slope = (8 * across(step) - across(2 * step)) / (12 * step)
        expect(Math.abs(gradient[slot] - slope) / (1 + Math.abs(slope)), `slot ${slot}`).toBeLessThan(1e-5)
      })
    }))

  test("the objective has the determinant of the joint density's differenced Hessian", () =>
    atOddPoint(model, ({ kernel, values, jointGradient, randomEffectCount: count }, objective, x) => {
      const laplace = objective.value(x, TIGHT)
      const [joint, mode, step] = [kernel.evaluateJoint(), values.slice(), 1e-5]
      const at = (state, move) => {
        values.set(mode.with(state, mode[state] + move))
        return { value: kernel.evaluateJoint(), gradient: jointGradient.slice(0, count) }
      }
      const rows = Array.from({ length: count }, (_, state) => {
        const [above, below] = [at(state, step), at(state, -step)]
        // The search stopped where its own gradient is 0, so that must be the function's too.
        expect(Math.abs(above.value - below.value) / (2 * step)).toBeLessThan(1e-4)
        return Array.from(above.gradient, (slope, other) => (slope - below.gradient[other]) / (2 * step))
      })
      const hessian = new Matrix(rows).add(new Matrix(rows).transpose()).div(2)
      const diagonal = new CholeskyDecomposition(hessian).lowerTriangularMatrix.diag()
      const halfLogDeterminant = diagonal.reduce((sum, one) => sum + Math.log(one), 0)
      expect(laplace).toBeCloseTo(joint + halfLogDeterminant - (count / 2) * Math.log(2 * Math.PI), 4)
    }))
})
