import { calibrateFit, withCalibrator } from '@main/engine/inference/calibration'
import { findCatchBreak } from '@main/engine/inference/calibration/catch-break'
import { refitAt } from '@main/engine/inference/calibration/score-tests'
import { searchKey } from '@main/engine/inference/searched-once'
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { RandomStream } from '@main/engine/numerics/random'
import { mean, standardDeviation } from '@shared/statistics'
import { expect, test, vi } from 'vitest'
import { TRUE_TAU } from '../../../scripts/example-assessment'
import { BACKWARDS } from '../../support/teams'
import { fit, simulated, stateSpaceModel } from './support'

const VARYING = { preset: 'assessment', deviations: 'proportional' }
const { stock } = simulated(12)

test("a simulation keeps F and the recruits, and draws the rest at the truth's sizes", () => {
  stateSpaceModel(stock, { ...VARYING, fix: { sigma: { catch: 0.3 } } }).withFit(
    DEFAULT_OPTIMISERS,
    (likelihood, { best }) => {
      const { years, mortality, fleets } = likelihood.design
      const kept = years.flatMap(({ logN, logF }) => [logN[0], ...logF]).map(({ index }) => index)
      const [deviations, errors] = [[], []]
      for (let number = 0; number < 100; number++) {
        const point = likelihood.simulatorOf()(
          likelihood.withTau(best.values, 0.2),
          new RandomStream(1, number),
        )
        expect(kept.every((index) => point[index] === best.values[index])).toBe(true)
        deviations.push(...mortality.deviations.flat().map(({ index }) => point[index]))
        likelihood.moveTo(point)
        errors.push(...fleets[0].observations.map(({ residual }) => likelihood.nodeValues[residual.index]))
      }
      expect(standardDeviation(deviations)).toBeCloseTo(0.2, 1.7)
      expect(standardDeviation(errors)).toBeCloseTo(0.3, 2)
      expect(mean(errors)).toBeCloseTo(0, 1.7)
      likelihood.restoreObservations()
      expect(refitAt(likelihood, best.values, likelihood.tauAt(best.values)).optimum.logLik).toBeCloseTo(
        best.logLik,
        2,
      )
    },
  )
})

test('a calibration finds a true τ, and tells its answer on the way', () => {
  const answers = []
  const options = { seed: 1, replicates: 39, level: 0.8, onEarlyAnswer: (answer) => answers.push(answer) }
  const { pValue, interval95, interval, tau, detectableTau } = calibrateFit(
    stateSpaceModel(stock, VARYING),
    options,
  )
  expect(pValue).toBeLessThanOrEqual(0.05)
  const ascending = [interval95[0], interval[0], tau, interval[1], interval95[1]]
  expect(ascending).toEqual(ascending.toSorted((a, b) => a - b))
  expect(interval[1]).toBeLessThan(interval95[1])
  expect(TRUE_TAU).toBeGreaterThan(interval95[0])
  expect(TRUE_TAU).toBeLessThan(interval95[1])
  expect(detectableTau).toBeGreaterThan(0.01)
  expect(answers).toEqual([
    { pValue, replicates: 39 },
    { pValue, replicates: 39, interval95 },
  ])
})

test('the order in which a team works makes no difference, nor whether the optima are handed to it', () => {
  const model = stateSpaceModel(simulated(6).stock, VARYING)
  const optima = structuredClone(model.withFit(DEFAULT_OPTIMISERS, (_, found) => found))
  const search = { key: searchKey(model.settings, DEFAULT_OPTIMISERS), optima }
  const searches = vi.spyOn(model, 'withFit')
  const calibrate = (sharing) =>
    withCalibrator(model, { seed: 1, replicates: 39, ...sharing }, (calibrator) => [
      calibrator.pValue(),
      calibrator.tests.scale,
    ])
  const shared = calibrate({ team: BACKWARDS, search })
  expect(searches).not.toHaveBeenCalled()
  expect(calibrate({ search: { ...search, key: 'of another model' } })).toEqual(shared)
  expect(searches).toHaveBeenCalledOnce()
})

test.for([
  [{ fix: { tau: 0.1 } }, 'it is fixed'],
  [{ preset: 'assessment' }, 'no yearly deviations'],
])('a model with no τ to estimate is refused before any search: %j', ([choices, cause]) => {
  const model = stateSpaceModel(stock, choices)
  const searches = vi.spyOn(model, 'withFit')
  expect(() => calibrateFit(model, { seed: 1 })).toThrow(cause)
  expect(searches).not.toHaveBeenCalled()
})

test('a sudden loss of catch reports is found, with its year and size, and a clean stock has none', () => {
  const model = { ...VARYING, catchDrift: true }
  const { stock } = simulated(20)
  const cells = stock.catch.cells.map((cell) => ({
    ...cell,
    value: cell.value * (cell.year >= 2015 ? 0.4 : 1),
  }))
  const found = findCatchBreak(stateSpaceModel({ ...stock, catch: { ...stock.catch, cells } }, model))
  expect(found.year).toBe(2015)
  expect(Math.abs(Math.log(found.reported / 0.4))).toBeLessThan(0.25)
  expect(findCatchBreak(stateSpaceModel(stock, model))).toBeUndefined()
})

test('a profile interval at another level ends where the deviance reaches that level', () => {
  const result = fit(stock, VARYING, { profile: true, level: 0.9 })
  const held = fit(stock, { ...VARYING, fix: { tau: result.profileInterval[1] } })
  expect(result.level).toBe(0.9)
  expect(2 * (result.logLik - held.logLik)).toBeCloseTo(2.706, 1)
})
