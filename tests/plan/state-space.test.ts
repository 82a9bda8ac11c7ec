import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { replicateSimulatorOf } from '@main/engine/models/model'
import { drawOf, runPlanBatch } from '@main/engine/plan/tasks'
import { range } from '@shared/numbers'
import { planChoicesSchema, resolvePlan } from '@shared/settings/plan'
import { mean, standardDeviation } from '@shared/statistics'
import { expect, test } from 'vitest'
import { AUTUMN, EGGS, simulated, SPRING, stateSpaceModel } from '../engine/state-space/support'
import { effortOf } from '../support/plans'

const model = stateSpaceModel(simulated(12).stock, {
  preset: 'assessment',
  deviations: 'proportional',
  drift: [SPRING],
})
const { setup, facts } = model.withFit(DEFAULT_OPTIMISERS, (likelihood, { best }) =>
  model.futureOf(likelihood, best.values, AUTUMN),
)

function dataSet(changes, replicate = 0) {
  return replicateSimulatorOf(setup).withReplicate(
    drawOf(effortOf(changes), 0.1, 1, replicate),
    (likelihood, truth) => {
      const fitted = likelihood.fittedAt(truth)
      const observed = likelihood.design.fleets.flatMap(({ observations }) =>
        observations.map((one) => likelihood.observed(one)),
      )
      const cells = fitted.map((one, at) => ({
        ...one,
        error: Math.log(one.observed / one.fitted),
        value: observed[at],
      }))
      return { cells, design: likelihood.design }
    },
  )
}

test('each fleet goes on from its own last year, and a longer future extends a shorter', () => {
  expect(facts).toMatchObject({ lastYear: 2024, copied: AUTUMN, recruitments: 13 })
  expect(facts.surveys.find(({ name }) => name === EGGS).classes).toEqual([])
  const [today, later] = [dataSet({}), dataSet({ years: 10 })]
  expect(today.cells).toHaveLength(model.observationCount)
  const lastOf = (name) => later.cells.findLast(({ survey }) => survey === name).year
  expect(['catch', SPRING, AUTUMN].map(lastOf)).toEqual([2034, 2035, 2034])
  const past = ({ cells }) =>
    cells.filter(({ year }) => year <= 2024).map(({ value }) => value.toPrecision(9))
  expect(past(later)).toEqual(past(today))
})

test('a lower CV cuts only the surveys’ future errors, and an added survey is like its source with a q of its own', () => {
  const sets = range(12).map((replicate) => dataSet({ years: 10, surveys: 1, cv: 0.25 }, replicate))
  const { fleets, parameters } = sets[0].design
  const added = fleets.at(-1).fleet.name
  const cells = (name, isFuture) =>
    sets.flatMap((one) => one.cells.filter(({ survey, year }) => survey === name && year > 2024 === isFuture))
  const spread = (...which) => standardDeviation(cells(...which).map(({ error }) => error))
  for (const name of [AUTUMN, added]) expect(spread(name, true) / spread(AUTUMN, false)).toBeCloseTo(0.25, 1)
  expect(spread('catch', true) / spread('catch', false)).toBeCloseTo(1, 0.6)
  const level = (name) => mean(cells(name, true).map(({ value }) => Math.log(value)))
  expect(level(added)).toBeCloseTo(level(AUTUMN), 1)
  const countQ = (name) => parameters.filter((one) => one.parameter === 'q' && one.name === name).length
  expect(countQ(added)).toBe(countQ(AUTUMN))
})

test('more effort gives more information, and a replicate does not depend on its batch', () => {
  const batch = (changes, first, count) =>
    runPlanBatch({ setup, effort: effortOf(changes), tau: 0.1, seed: 1, first, count })
  const information = (changes) => mean(batch(changes, 0, 3).map((one) => one.information))
  const later = information({ years: 10 })
  expect(later).toBeGreaterThan(information({}))
  expect(information({ years: 10, surveys: 2, cv: 0.25 })).toBeGreaterThan(later)
  expect(batch({ years: 3 }, 1, 1)).toEqual(batch({ years: 3 }, 0, 2).slice(1))
})

test('the default efforts follow the family, and give way to those that are asked for', () => {
  const choices = planChoicesSchema.parse({ years: [7] })
  expect(resolvePlan(choices)).toMatchObject({ years: [7], replicates: 400 })
  expect(resolvePlan(choices, 'state-space')).toMatchObject({ years: [7], replicates: 100 })
})
