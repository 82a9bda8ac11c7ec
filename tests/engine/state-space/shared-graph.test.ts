import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { expect, test } from 'vitest'
import { simulated, stateSpaceModel } from './support'

const optimaOf = (model) =>
  model.withFit(DEFAULT_OPTIMISERS, (_, { best, atBound }) => [best.values, best.logLik, atBound.logLik])

function withFirstCell(stock, table, change) {
  const [first, ...rest] = stock[table].cells
  return {
    ...stock,
    [table]: { ...stock[table], cells: [{ ...first, value: change(first.value) }, ...rest] },
  }
}

test('a fit is the same to the last digit on a fresh kernel as on one that other data have used', () => {
  const { stock } = simulated()
  const [model, other] = [stock, withFirstCell(stock, 'catch', (value) => 9 * value)].map((one) =>
    stateSpaceModel(one),
  )
  expect(other.design.graph.nodes).toBe(model.design.graph.nodes)

  optimaOf(stateSpaceModel(simulated(8).stock))
  const fresh = optimaOf(model)
  expect(optimaOf(other)[1]).not.toBeCloseTo(fresh[1], 1)
  // A simulation leaves its own observations behind, and an impossible point leaves NaN.
  other.withLikelihood((likelihood) => {
    likelihood.offsets.fill(NaN)
    likelihood.values.fill(NaN)
    likelihood.kernel.findMode(1, 0, 5, 1, 1)
    likelihood.kernel.updateLaplaceGradient()
    likelihood.kernel.assembleSeed(0, 0)
  })
  expect(optimaOf(model)).toEqual(fresh)
})

test.for([
  ['another known mortality', (stock) => [withFirstCell(stock, 'mortality', (value) => 2 * value)]],
  ['a missing catch', (stock) => [withFirstCell(stock, 'catch', () => null)]],
  ['another setting', (stock) => [stock, { ar1: true }]],
  ['another structure', (stock) => [stock, { structure: { fCorrelation: 'none' } }]],
])('data with %s get a graph of their own', ([, change]) => {
  const { stock } = simulated()
  const [own, changed] = [[stock], change(stock)].map((one) => stateSpaceModel(...one).design.graph)
  expect(changed.nodes).not.toEqual(own.nodes)
})
