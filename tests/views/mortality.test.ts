import { calibrateStock } from '@main/engine/inference/calibration/calibrate-stock'
import { mortalityBandOf } from '@shared/results/mortality'
import { fitView } from '@shared/runs/fit/view'
import { expect, test } from 'vitest'
import { leadOf, makeFit, nodeById, seriesOf, simulatedStock, withResult, wordsOf } from './support'

const withMortality = (stock, of) => ({
  ...stock,
  mortality: { ...stock.catch, cells: stock.catch.cells.map((cell) => ({ ...cell, value: of(cell) })) },
})
const calibrated = (fit) => ({
  ...fit,
  calibration: calibrateStock(fit.data.stock, fit.settings, { seed: 1, replicates: 39 }),
})

test('the mean is over the same ages in a year that models only the youngest', () => {
  const stock = withMortality(simulatedStock({ tau: 0 }), ({ age }) => 1 / age)
  // The early cohorts have no index, so the first years hold only young fish.
  const surveys = stock.surveys.map((one) => ({
    ...one,
    cells: one.cells.filter(({ year }) => year >= 1986),
  }))
  const { result } = makeFit({ ...stock, surveys })
  expect(result.mortalityAges).toEqual([1, 5])
  expect(result.numbers.filter(({ year }) => year === result.mortality[0].year)).toHaveLength(1)
  for (const { baseline } of result.mortality)
    expect(baseline).toBeCloseTo((1 + 1 / 2 + 1 / 3 + 1 / 4 + 1 / 5) / 5, 12)
})

test('with τ at its bound, the band is that of the largest τ that the verdict allows', () => {
  const provisional = makeFit(simulatedStock({ tau: 0, omega: 0.1 }))
  expect(provisional.result.tauAtBound).toBe(true)
  const fit = calibrated(provisional)
  for (const [one, limit] of [
    [provisional, provisional.result.profile95[1]],
    [fit, fit.calibration.interval95[1]],
  ]) {
    const held = makeFit(fit.data.stock, { fix: { tau: limit } }).result.mortality
    const drawn = seriesOf(nodeById(fitView(one), 'figure', 'mortality'), '95% band').points
    expect(mortalityBandOf(one).tau).toBe(limit)
    drawn.forEach(({ y, high }, row) => {
      expect(y).toBeLessThan(held[row].low + 1e-3)
      expect(high).toBeGreaterThan(held[row].high - 1e-3)
      expect(high - y).toBeLessThan(4.2 * limit)
    })
  }
  expect(provisional.result.mortality[5].high - provisional.result.mortality[5].low).toBeLessThan(0.005)
})

test('a run stored without a band gets the spread of its largest τ, and one without a limit gets none', () => {
  const fit = withResult(makeFit(simulatedStock({ tau: 0, omega: 0.1 })), { mortalityBand: undefined })
  const { low, high } = mortalityBandOf(fit).years[3]
  expect(high - low).toBeCloseTo(2 * 1.96 * fit.result.profile95[1], 4)
  const figure = nodeById(fitView(withResult(fit, { profile95: undefined })), 'figure', 'mortality')
  expect([seriesOf(figure, '95% band').points, figure.caption]).toEqual([
    [],
    expect.stringContaining('no band'),
  ])
})

test('the verdict says when it tests variation beyond the supplied M, and when mortality dips below 0', () => {
  const stock = simulatedStock({ M: 0.6, tau: 0.15 })
  const lead = (of) => leadOf(fitView(makeFit(withMortality(stock, of))))
  expect(lead(({ age }) => 0.6 + age / 100)).not.toMatch(/beyond|below 0/)
  expect(lead(({ year }) => 0.6 + (year % 2) / 100)).toContain('beyond the changes in the supplied M')
  expect(leadOf(fitView(calibrated(makeFit())))).toMatch(
    /^There is some[^.]*\(p ≤ 0\.025\), though mortality comes out below 0 in \d of 20 years/,
  )
})

test('no verdict claims that the checks would find misreported catch', () => {
  expect(wordsOf(fitView(makeFit()))).toMatch(/Misreported catch .* can pass every check/)
})
