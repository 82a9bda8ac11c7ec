import { fitStock } from '@main/engine/inference/fit-stock'
import { applyDataRules } from '@main/engine/models/cohort/data/rules'
import { buildDesign } from '@main/engine/models/cohort/design'
import { cohortKernels } from '@main/engine/models/cohort/wasm'
import { LaplaceObjective, TIGHT } from '@main/engine/laplace/objective'
import { LoadedKernel } from '@main/engine/models/cohort/loaded-kernel'
import { mapParameters } from '@main/engine/models/cohort/parameters'
import { fitSettingsSchema } from '@shared/settings/fit'
import { resolveCohort } from '@shared/settings/cohort'
import { describe, expect, test } from 'vitest'
import { needRealData } from '../support/real-data'
import { loadReferenceStock, referenceFits, usesRealData } from '../support/reference-fits'

const TOLERANCES = {
  logLik: 0.001,
  tau: 0.002,
  tauStandardError: 0.002,
  M: 0.002,
  beta: 0.002,
  sigma: 0.002,
  omega: 0.002,
  epsilon: 0.002,
  profile95: 0.003,
  rho: 0.01,
  likelihoodRatio: 0.01,
}

function expectWithin(actual, expected, tolerance, label) {
  if (typeof expected === 'number') {
    expect(Math.abs(actual - expected), `${label}: ${actual} against ${expected}`).toBeLessThanOrEqual(
      tolerance,
    )
    return
  }
  expect(Object.keys(actual).sort(), label).toEqual(Object.keys(expected).sort())
  for (const key of Object.keys(expected))
    expectWithin(actual[key], expected[key], tolerance, `${label}.${key}`)
}

describe('agreement with TMB', () => {
  test.for(referenceFits)('$name', async (reference, context) => {
    if (usesRealData(reference)) needRealData(context)
    const stock = await loadReferenceStock(reference)
    const result = fitStock(stock, fitSettingsSchema.parse({ model: reference.model }), { profile: true })
    const { observations, tauAtBound } = reference.expected
    expect(result).toMatchObject({ converged: true, identified: true, observations, tauAtBound })
    expect(result.gradients).toBeGreaterThan(0)
    for (const [key, tolerance] of Object.entries(TOLERANCES)) {
      if (key in reference.expected) expectWithin(result[key], reference.expected[key], tolerance, key)
    }
  })

  test.for(referenceFits.filter((fit) => fit.expected.probe))(
    'the probe of $name',
    async (reference, context) => {
      if (usesRealData(reference)) needRealData(context)
      const { data } = applyDataRules(await loadReferenceStock(reference))
      const design = buildDesign(data, resolveCohort(reference.model, data.mortalityIsKnown))
      const map = mapParameters(design)
      const { names, point, logLik, gradient } = reference.expected.probe

      // TMB has τ and ω where we have their squares, and its q are in order of first appearance.
      const { at } = design
      const qOrder = [
        ...new Set(data.indices.map((index) => design.surveys.logQ[design.indices.indexOf(index)])),
      ]
      const first = { ...at, tau: at.tauSquared, omega: at.omegaSquared }
      const slots = names.map((name, i) => {
        const k = i - names.indexOf(name)
        return map.slotOf[name === 'logQ' ? qOrder[k] : first[name] + k]
      })
      const isSquared = (i) => names[i] === 'tau' || names[i] === 'omega'
      expect(slots.toSorted((a, b) => a - b)).toEqual([...map.variableOf.keys()])
      const x = new Float64Array(slots.length)
      slots.forEach((slot, i) => (x[slot] = isSquared(i) ? point[i] ** 2 : point[i]))

      const slopes = new Float64Array(x.length)
      const value = cohortKernels.lend((kernel) =>
        new LaplaceObjective(
          new LoadedKernel(kernel, design, map),
          'newton',
          new Float64Array(at.count),
        ).valueAndGradient(x, slopes, TIGHT),
      )
      const tolerance = (expected) => 1e-6 * Math.max(1, Math.abs(expected))
      expectWithin(-value, logLik, tolerance(logLik), 'logLik')
      slots.forEach((slot, i) => {
        const slope = -slopes[slot] * (isSquared(i) ? 2 * point[i] : 1)
        expectWithin(slope, gradient[i], tolerance(gradient[i]), `slope ${i}, ${names[i]}`)
      })
    },
  )
})
