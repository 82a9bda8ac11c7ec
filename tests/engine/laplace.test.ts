import { DEFAULT_OPTIMISERS, maximiseLikelihood } from '@main/engine/laplace/maximise'
import { cohortKernels } from '@main/engine/models/cohort/wasm'
import { LaplaceObjective, onGradientNorm, TIGHT } from '@main/engine/laplace/objective'
import { LoadedKernel } from '@main/engine/models/cohort/loaded-kernel'
import { mapParameters } from '@main/engine/models/cohort/parameters'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { fitWithoutRandomEffects } from '@main/engine/models/cohort/search/phase-one'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { designOf, fishedStock } from '../support/simulated'

/** Lends the objective at a point away from the peak, where every slope is large. */
function atRoughPoint(design, constraints, use) {
  return cohortKernels.lend((kernel) => {
    const { at } = design
    const likelihood = new LoadedKernel(kernel, design, mapParameters(design, constraints))
    const start = fitWithoutRandomEffects(likelihood)
    start[at.tauSquared] = 0.05 ** 2
    if (design.model.ar1) start[at.rho] = 0.4
    design.hasYearEffect.forEach((has, survey) => (start[at.omegaSquared + survey] = has ? 0.02 : 0))
    const x = Float64Array.from(likelihood.map.variableOf, (variable) => start[variable])
    return use((inner = 'newton') => new LaplaceObjective(likelihood, inner, start), x, likelihood)
  })
}

const anyModel = fc.record({
  catchTiming: fc.constantFrom(0, 0.3, 1),
  anchor: fc.constantFrom('survivors', 'initial'),
  estimateM: fc.boolean(),
  catchability: fc.constantFrom('age', 'survey'),
  sigma: fc.constantFrom('survey', 'common'),
  yearEffects: fc.boolean(),
  ar1: fc.boolean(),
  likelihood: fc.constantFrom('ml', 'reml'),
})

test('the gradient is the slope of the value, for every kind of model', () => {
  const property = fc.property(
    anyModel,
    fc.nat(1000),
    fc.constantFrom(0, 0.6, 1),
    fc.boolean(),
    (model, stream, timing, tie) => {
      const stock = fishedStock({ years: 10, available: 0.85 }, stream)
      stock.surveys[0].timing = timing
      const values = Array.from({ length: 10 }, (_, t) => ({ year: 1981 + t, value: Math.sin(t) }))
      stock.covariates = { source: { file: 'x' }, series: [{ name: 'x', values }] }
      const design = designOf(stock, model)
      const tied = tie ? [[design.at.logQ, design.at.logSize - 1]] : []
      atRoughPoint(design, { tied }, (objective, x, { map }) => {
        const gradient = new Float64Array(x.length)
        expect(objective().valueAndGradient(x, gradient, onGradientNorm(1e-10))).toBeLessThan(Infinity)
        x.forEach((value, slot) => {
          if (map.integrated[slot]) return
          const step = map.variableOf[slot] === design.at.tauSquared ? 1e-7 : 1e-6
          const at = (move) => objective().value(x.with(slot, value + move), onGradientNorm(1e-10))
          const slope = (at(step) - at(-step)) / (2 * step)
          expect(Math.abs(gradient[slot] - slope), `slot ${slot}`).toBeLessThan(
            1e-4 * Math.max(1, Math.abs(slope)),
          )
        })
      })
    },
  )
  fc.assert(property, { seed: 1, numRuns: 60 })
})

test('both inner methods find the same value, under ML and REML', () => {
  for (const likelihood of ['ml', 'reml']) {
    atRoughPoint(designOf(fishedStock(), { likelihood }), {}, (objective, x) => {
      expect(objective('bfgs').value(x, TIGHT)).toBeCloseTo(objective('newton').value(x, TIGHT), 6)
    })
  }
})

test('stopping short of the mode is corrected for', () => {
  atRoughPoint(designOf(fishedStock()), {}, (objective, x, { kernel, values, design }) => {
    const exact = objective().value(x, TIGHT)
    const jointAtMode = kernel.evaluateJoint()
    for (let year = 0; year < design.data.yearCount; year++) values[year] += 0.003 * Math.cos(year)
    const uncorrectedError = kernel.evaluateJoint() - jointAtMode
    const corrected = kernel.findMode(Infinity, Infinity, 0)
    expect(Math.abs(corrected - exact)).toBeLessThan(uncorrectedError / 10)
    expect(Math.abs(corrected + kernel.updateLaplaceGradient() - exact)).toBeLessThan(
      Math.abs(corrected - exact) / 10,
    )
  })
})

test('an infeasible or extreme point leaves no trace', () => {
  const design = designOf(fishedStock(), { anchor: 'initial' })
  atRoughPoint(design, {}, (objective, x, { map }) => {
    const valueAfter = (...detours) => {
      const laplace = objective()
      laplace.value(x, TIGHT)
      for (const detour of detours) laplace.value(detour, TIGHT)
      const gradient = new Float64Array(x.length)
      return [laplace.valueAndGradient(x, gradient, TIGHT), ...gradient]
    }
    const fishedOut = x.with(map.slotOf[design.at.logSize + 6], 0)
    const extremes = [
      fishedOut,
      x.map(() => 700),
      x.map(() => NaN),
      x.with(map.slotOf[design.at.tauSquared], 1e12),
    ]
    expect(objective().value(fishedOut, TIGHT)).toBe(Infinity)
    expect(valueAfter(...extremes)).toEqual(valueAfter())
  })
})

test('an extreme point changes no later value, even if it comes first or is feasible', () => {
  const extremes = fc.array(fc.tuple(fc.nat(), fc.constantFrom(-700, -30, 5, 30, 700, 1e12, NaN)), {
    minLength: 1,
    maxLength: 3,
  })
  const property = fc.property(
    anyModel,
    fc.constantFrom('newton', 'bfgs'),
    extremes,
    (model, inner, moves) => {
      atRoughPoint(designOf(fishedStock({ years: 8 }), model), {}, (objective, x, { map }) => {
        const [expected, laplace] = [objective(inner).value(x, TIGHT), objective(inner)]
        // Half of the moves are to τ, M or ρ, which come first.
        for (const [pick, value] of moves) {
          const slot = (pick >> 1) % (pick % 2 ? 3 : x.length)
          laplace.value(x.with(slot, Math.min(Math.max(value, map.lower[slot]), map.upper[slot])), TIGHT)
        }
        expect(laplace.value(x, TIGHT)).toBeCloseTo(expected, 5)
      })
    },
  )
  fc.assert(property, { seed: 1, numRuns: 60 })
})

test('fixed parameters stay put and tied ones move together', () => {
  const design = designOf(fishedStock())
  const { at } = design
  const free = withFit(design, DEFAULT_OPTIMISERS, (_, { best }) => best)
  const start = free.values.with(at.logSigma, Math.log(0.3)).with(at.logQ + 4, free.values[at.logQ + 3])
  const constrained = cohortKernels.lend((kernel) => {
    const map = mapParameters(design, { fixed: [at.logSigma], tied: [[at.logQ + 3, at.logQ + 4]] })
    return maximiseLikelihood(new LoadedKernel(kernel, design, map), DEFAULT_OPTIMISERS, start)
  })
  expect(constrained.exit).toBe('converged')
  expect(constrained.values[at.logSigma]).toBe(Math.log(0.3))
  expect(constrained.values[at.logQ + 4]).toBe(constrained.values[at.logQ + 3])
  expect(constrained.values[at.logQ + 3]).not.toBe(start[at.logQ + 3])
  expect(constrained.logLik).toBeLessThan(free.logLik)
})
