import { fitStock } from '@main/engine/inference/fit-stock'
import { fitSettingsSchema } from '@shared/settings/fit'
import { describe, expect, test } from 'vitest'
import { referenceStock } from '../support/reference-fits'
import { fishedStock } from '../support/simulated'
import { fit, stockWithCovariates, yearOf } from './support'

const stock = stockWithCovariates()
const year = (offset) => yearOf(stock, offset)
const qOf = (result, survey, age) =>
  result.catchability.find((q) => q.survey === survey && q.age === age).value
const survivorsOf = (result, cohort) => result.numbers.findLast((cell) => cell.cohort === cohort).value
const codes = (result) => result.warnings.map(({ code }) => code)

describe('fixing', () => {
  const model = { ar1: true }
  const free = fit(stock, model)
  const cohort = year(5)
  const cases = {
    tau: [(r) => r.tau, (tau) => ({ tau })],
    rho: [(r) => r.rho, (rho) => ({ rho })],
    beta: [(r) => r.beta.seals, (seals) => ({ beta: { seals } })],
    sigma: [(r) => r.sigma.B, (B) => ({ sigma: { B } })],
    omega: [(r) => r.omega.B, (B) => ({ omega: { B } })],
    q: [(r) => qOf(r, 'B', 3), (value) => ({ q: [{ survey: 'B', age: 3, value }] })],
    size: [(r) => survivorsOf(r, cohort), (value) => ({ size: [{ cohort, value }] })],
  }

  test.each(Object.entries(cases))(
    '%s costs nothing at its estimate, and something elsewhere',
    (_, [read, fix]) => {
      const same = fit(stock, { ...model, fix: fix(read(free)) })
      expect(same.logLik).toBeCloseTo(free.logLik, 4)
      expect(same.parameterCount).toBe(free.parameterCount - 1)
      const moved = fit(stock, { ...model, fix: fix(0.5 * read(free)) })
      expect(moved.converged).toBe(true)
      expect(read(moved) / read(free)).toBeCloseTo(0.5, 10)
      expect(moved.logLik).toBeLessThan(free.logLik - 1e-3)
    },
  )

  test('a fixed M is the same as that much more known mortality', () => {
    const fixed = fit(stock, { estimateM: true, fix: { M: 0.1 } })
    expect(fixed.M).toBe(0.1)
    expect(fixed.logLik).toBeCloseTo(fit({ ...stock, mortality: 0.3 }).logLik, 5)
  })

  test('a fixed τ lies on the profile, and has no error or interval of its own', () => {
    const profiled = fit(stock, {}, { profile: true })
    const fixed = fit(stock, { fix: { tau: profiled.profile95[1] } }, { profile: true })
    expect(2 * (profiled.logLik - fixed.logLik)).toBeCloseTo(3.8415, 2)
    expect(fixed.likelihoodRatio).toBeCloseTo(profiled.likelihoodRatio - 3.8415, 2)
    expect(fixed).toMatchObject({ tauFixed: true, tauStandardError: null })
    expect(fixed.profile95).toBeUndefined()
  })

  test('ω fixed at 0 is no year effects', () => {
    expect(fit(stock, { fix: { omega: 0 } }).logLik).toBeCloseTo(fit(stock, { yearEffects: false }).logLik, 5)
  })

  test('a σ fixed at its bound is not taken for an exact fit', () => {
    expect(codes(fit(stock, { fix: { sigma: { A: 0.01 } } }))).not.toContain('sigma-at-bound')
  })

  test('with no catch, one fixed q sets the scale at no cost', async () => {
    const unfished = await referenceStock('paper-no-catch')
    const pinned = fit(unfished, { preset: 'paper' })
    const q = [{ survey: unfished.surveys[0].name, value: 1e-3 }]
    const scaled = fit(unfished, { preset: 'paper', fix: { q } })
    expect(scaled.logLik).toBeCloseTo(pinned.logLik, 5)
    expect(codes(pinned)).toContain('arbitrary-scale')
    expect(codes(scaled)).not.toContain('arbitrary-scale')
  })

  test.each(['bfgs', 'gss-curvature'])(
    'with nothing left to estimate, %s gives the likelihood there',
    (outer) => {
      const { tau, rho, beta, sigma, omega, catchability: q, numbers } = free
      const size = [...new Set(numbers.map((cell) => cell.cohort))].map((cohort) => ({
        cohort,
        value: survivorsOf(free, cohort),
      }))
      const fix = { tau, rho, beta, sigma, omega, q, size }
      const result = fitStock(stock, fitSettingsSchema.parse({ model: { fix }, outer }))
      expect(result).toMatchObject({ converged: true, parameterCount: 0 })
      expect(result.logLik).toBeCloseTo(free.logLik, 6)
    },
  )
})

describe('tying q', () => {
  test.each(['ml', 'reml'])('from the first age, it is one q for each survey under %s', (likelihood) => {
    const tied = fit(stock, { likelihood, tieQFrom: 1 })
    const single = fit(stock, { likelihood, catchability: 'survey' })
    expect(tied.logLik).toBeCloseTo(single.logLik, 5)
    expect(tied.tauStandardError).toBeCloseTo(single.tauStandardError, 4)
    expect(tied.mortality[3].low).toBeCloseTo(single.mortality[3].low, 4)
  })

  test('it holds in the named survey alone, and a fixed q carries across it', () => {
    const result = fit(stock, { tieQFrom: { B: 4 }, fix: { q: [{ survey: 'B', age: 5, value: 0.01 }] } })
    for (const age of [4, 5, 6]) expect(qOf(result, 'B', age)).toBeCloseTo(0.01, 12)
    expect(qOf(result, 'B', 3)).not.toBeCloseTo(0.01, 8)
    expect(qOf(result, 'A', 5)).not.toBe(qOf(result, 'A', 6))
  })
})

test('leaving out is the same as deleting from the files', () => {
  const leaveOut = [
    { survey: 'A' },
    { year: [year(3), year(4)] },
    { survey: 'C', age: 1 },
    { survey: 'B', year: year(9), age: 2 },
    { cohort: year(10) },
  ]
  const stays = (name, cell) =>
    ![year(3), year(4)].includes(cell.year) &&
    cell.year - cell.age !== year(10) &&
    !(name === 'C' ? cell.age === 1 : cell.year === year(9) && cell.age === 2)
  const surveys = stock.surveys
    .slice(1)
    .map((survey) => ({ ...survey, cells: survey.cells.filter((cell) => stays(survey.name, cell)) }))
  const [left, deleted] = [fit(stock, { leaveOut }), fit({ ...stock, surveys })]
  expect(left.fitted).toEqual(deleted.fitted)
  expect(left.logLik).toBe(deleted.logLik)
})

test.each([
  [{ fix: { sigma: { toString: 0.2 } } }, 'no survey "toString". Choose among "A", "B", "C"'],
  [{ fix: { sigma: { A: 0.2 } }, sigma: 'common' }, 'share one σ'],
  [{ fix: { beta: { cold: 1 } } }, 'no covariate "cold"'],
  [{ fix: { omega: 0.1 }, yearEffects: false }, 'year effects are off'],
  [{ fix: { rho: 0.1 }, ar1: false }, 'AR(1) is off'],
  [{ fix: { M: -0.3 } }, 'give -0.2 or more'],
  [{ fix: { q: [{ survey: 'A', age: 9, value: 1 }] } }, 'no q at age 9. Choose among 1–6'],
  [{ fix: { q: [4, 5].map((age) => ({ survey: 'A', age, value: age })) }, tieQFrom: 4 }, 'fixed twice'],
  [{ fix: { size: [{ cohort: 9999, value: 1 }] } }, 'no cohort 9999'],
  [{ fix: { size: [{ cohort: year(3), value: 1 }] }, anchor: 'initial' }, 'must cover the catches'],
  [{ tieQFrom: 7 }, 'no age of 7 or more'],
  [{ tieQFrom: { D: 3 } }, 'no survey "D"'],
  [{ leaveOut: [{ survey: 'a' }] }, 'no survey "a"'],
  [{ leaveOut: [{ year: [year(1), 9999] }] }, 'no usable index for year 9999'],
  [{ leaveOut: [{}] }, 'an entry is empty'],
  [{ leaveOut: [{ age: [1, 2, 3, 4, 5, 6] }] }, 'no survey index to fit'],
])('%j is refused', (model, message) => {
  expect(() => fit(stock, model)).toThrow(message)
})

test('a year without catch is named, but a stock without catch is not faulted for it', async () => {
  const cells = stock.catch.cells.map((cell) => (cell.year === year(8) ? { ...cell, value: null } : cell))
  const { warnings } = fit({ ...stock, catch: { ...stock.catch, cells } })
  expect(warnings.find(({ code }) => code === 'missing-catch-years').message).toContain(`in ${year(8)}.`)
  expect(codes(fit(stock))).not.toContain('missing-catch-years')
  expect(codes(fit(await referenceStock('paper-no-catch')))).not.toContain('missing-catch-years')
})

test('each known trap has its warning', async () => {
  const noisy = fishedStock({ years: 30, tau: 0, omega: 0.3 })
  expect(codes(fit(noisy))).toContain('large-year-effects')
  expect(codes(fit(noisy, { yearEffects: false }))).toContain('year-effects-off')
  expect(codes(fit(await referenceStock('paper-with-catch'), { preset: 'paper' }))).toContain(
    'm-estimated-with-catch',
  )
  expect(codes(fit(fishedStock({ years: 30, tau: 0.1, M: 0.5, omega: 0, sigma: 0.05 })))).toEqual([])
})
