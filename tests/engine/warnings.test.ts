import { WARNING_CODES } from '@shared/results/fit'
import { measureUncertainty } from '@main/engine/laplace/uncertainty'
import { profileFromScan, scanTau } from '@main/engine/inference/profile'
import { warnAbout } from '@main/engine/inference/warnings'
import { DEFAULT_OPTIMISERS } from '@main/engine/laplace/maximise'
import { withFit } from '@main/engine/models/cohort/search/optima'
import { loadStock, readPaths } from '@main/formats'
import { PROFILE_CUTOFF } from '@shared/settings/model'
import { InputError } from '@shared/stock/messages'
import { fitView } from '@shared/runs/fit/view'
import { displayOf } from '@shared/runs/fit/view/warnings'
import fc from 'fast-check'
import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { fit } from '../options/support'
import { needRealData, realDataFolder } from '../support/real-data'
import { referenceStock } from '../support/reference-fits'
import { designOf, fishedStock } from '../support/simulated'
import { makeFit, nodeById, wordsOf } from '../views/support'
import { tauAt } from '@main/engine/models/cohort/points'
import { CohortModel } from '@main/engine/models/cohort/model'

const sound = () => fishedStock({ years: 30, tau: 0.1, M: 0.5, omega: 0, sigma: 0.05 })
const noisy = () => fishedStock({ years: 40, ages: 8, tau: 0, omega: 0.3 })
const changed = (table, change) => ({ ...table, cells: table.cells.flatMap(change) })
const withCatch = (stock, change) => ({ ...stock, catch: changed(stock.catch, change) })
const withSurveys = (stock, change) => ({
  ...stock,
  surveys: stock.surveys.map((one) => changed(one, change)),
})
const atAge = (age) => (cell) => (cell.age === age ? cell : [])
const warned = (stock, model = {}) => fit(stock, model, { profile: true }).warnings

/** The warnings of a sound fit whose search is made to look as if it had gone wrong. */
function spoiled(spoil) {
  const design = designOf(sound())
  const result = fit(sound())
  return withFit(design, DEFAULT_OPTIMISERS, (likelihood, peaks) => {
    const { best = peaks.best, scan = [best] } = spoil({ ...peaks, design, scan: scanTau(likelihood, peaks) })
    const [uncertainty, profile] = [
      measureUncertainty(likelihood, best),
      profileFromScan(likelihood, best, scan),
    ]
    return warnAbout({
      model: new CohortModel(design),
      likelihood,
      exit: best.exit,
      best,
      uncertainty,
      profile,
      result,
    })
  })
}
const stalled = (peak) => ({ ...peak, logLik: peak.logLik - 50, exit: 'no-descent' })

/** By code: a fit that earns it, and the name and next step that its message must hold. */
const CASES = {
  'not-converged': [
    () =>
      spoiled(({ best, design: { at } }) => ({
        best: stalled({ ...best, values: best.values.with(at.logQ + 2, best.values[at.logQ + 2] + 0.1) }),
      })),
    /stalled.*\(q\) of "Survey 1" at age 3.*Try/,
  ],
  'not-identified': [
    () => warned(fishedStock({ F: 0 }), { estimateM: true }),
    /tell the size of cohort \d+.*Fix/,
  ],
  'sigma-at-bound': [
    () => warned(withSurveys(fishedStock({ surveys: 1 }), atAge(3))),
    /σ is at its bound.*"Survey 1".*one σ for all/,
  ],
  'numbers-unbounded': [
    () =>
      warned(
        withCatch(fishedStock({ F: 0, tau: 0, omega: 0 }), (cell) => ({ ...cell, value: cell.year % 2 })),
        { fix: { tau: 0.001 } },
      ),
    /numbers, catchability and fishing mortality.*Check/,
  ],
  'impossible-mortality': [
    () => warned({ ...sound(), mortality: 50 }),
    /averages 50 a year.*not as a percentage/,
  ],
  'higher-peak': [
    () => spoiled(({ atBound, scan }) => ({ best: atBound, scan })),
    /higher by .* at τ = 0\.\d+.*Try a simpler/,
  ],
  'improper-peak': [
    () => warned(fishedStock({ years: 20, ages: 6, tau: 0.2 }, 17), { ar1: true }),
    /higher by .* ρ = 0\.9\d.*mortality averages -.*turn AR\(1\) off/,
  ],
  'm-at-bound': [
    async () => warned(await referenceStock('fished'), { estimateM: true }),
    /M is held at its bound of -0\.2.*give a known/,
  ],
  'm-estimated-with-catch': [
    async () => warned(await referenceStock('paper-with-catch'), { preset: 'paper' }),
    /M is estimated.*fix M/,
  ],
  'missing-catch-years': [
    () => warned(withCatch(sound(), (cell) => (cell.year === 1990 ? [] : cell))),
    /in 1990\..*inflate τ.*fill in the catch/,
  ],
  'initial-anchor-with-catch': [
    () => warned(fishedStock(), { anchor: 'initial' }),
    /pulls τ.*survivors instead/,
  ],
  'year-effects-matter': [() => warned(noisy()), /τ would be 0\.\d+.*Report both/],
  'year-effects-off': [() => warned(noisy(), { yearEffects: false }), /no year effects \(ω\), .*Compare/],
  'large-year-effects': [() => warned(noisy()), /\(ω\) of "Survey 1" and "Survey 2".*calibrated interval/],
  'rho-at-bound': [
    () => {
      const stock = fishedStock({ tau: 0, omega: 0, sigma: 0.05 })
      const zigzag = (cell) => ({ ...cell, value: cell.value * (cell.year % 2 ? 1.3 : 1) })
      return warned(withSurveys({ ...stock, surveys: stock.surveys.slice(0, 1) }, zigzag), {
        ar1: true,
        yearEffects: false,
      })
    },
    /\(ρ\) is at its bound.*Fix ρ/,
  ],
  'survivors-at-bound': [
    () =>
      warned(
        withCatch(sound(), (cell) =>
          cell.year === 1995 && cell.age === 5 ? { ...cell, value: 20 * cell.value } : cell,
        ),
        { catchability: 'survey', leaveOut: [{ year: 1995, age: 5 }] },
      ),
    /survivors of cohort 1990 .*Check/,
  ],
  'high-fishing-mortality': [() => warned(fishedStock({ F: 3 })), /above 3 for cohorts \d+.*Check/],
  'negative-mortality': [
    () => warned(fishedStock({ tau: 0.3, M: 0.1 })),
    /below 0 at some ages in \d+.*look for/,
  ],
  'arbitrary-scale': [() => warned(fishedStock({ F: 0 })), /catchability and numbers.*fix one q/],
  'no-upper-limit': [
    () => {
      // A cohort that is seen once, as it enters, has met no mortality yet.
      const stock = withSurveys(fishedStock({ F: 0 }), atAge(1))
      const surveys = stock.surveys.map((survey) => ({ ...survey, timing: 0 }))
      return warned({ ...stock, surveys }, { anchor: 'initial', sigma: 'common' })
    },
    /τ = 1\d still fits.*It needs surveys/,
  ],
  'profile-incomplete': [
    () => spoiled(({ scan }) => ({ scan: scan.with(1, stalled(scan[1])) })),
    /profile of τ.*Try/,
  ],
}

test.for(Object.keys(CASES))('%s names its parameter and a next step', async (code) => {
  const [warnings, words] = CASES[code]
  expect(await warnings()).toContainEqual({ code, message: expect.stringMatching(words) })
})

/** The tests in state-space/ have the cases of these. */
const OF_STATE_SPACE = [
  'approximation-fails',
  'unsupported-ignored',
  'fitted-exactly',
  'level-differs',
  'unseen-cohort',
]

/** formats/disguises.test.ts has the cases of these. */
const OF_DATA = ['catch-as-shares', 'survey-as-shares', 'length-classes', 'plus-group-changes']

test('a sound fit has no warning, and the manual lists every code', () => {
  expect(warned(sound())).toEqual([])
  const manual = readFileSync(join(import.meta.dirname, '../../docs/checks.md'), 'utf8')
  const listed = [...manual.split('## Warnings')[1].matchAll(/^\| `([a-z-]+)`/gm)].map(([, code]) => code)
  expect(listed.toSorted()).toEqual(WARNING_CODES.toSorted())
  expect(listed.filter((code) => ![...OF_STATE_SPACE, ...OF_DATA].includes(code))).toEqual(Object.keys(CASES))
})

test.for([
  ['mackerel', ['sigma-at-bound', 'survivors-at-bound']],
  ['blue-whiting', ['survivors-at-bound']],
  ['north-sea-haddock', ['survivors-at-bound']],
])('%s is flagged', async ([name, codes], context) => {
  needRealData(context)
  const { stock } = await loadStock(await readPaths([join(realDataFolder, 'lowestoft', name)]), {})
  expect(fit(stock).warnings.map(({ code }) => code)).toEqual(expect.arrayContaining(codes))
})

test('with τ at its bound, a mortality of 0 is not called negative, and ρ is not shown', () => {
  const stock = fishedStock({ tau: 0, omega: 0, M: 0 })
  const made = makeFit(stock, { ar1: true })
  expect(made.result.tauAtBound).toBe(true)
  expect(made.result.mortality.filter(({ negative }) => negative)).toEqual([])
  const { rows } = nodeById(fitView(made), 'table', 'parameters')
  expect(rows.find(([name]) => name.includes('ρ'))[1]).toBeNull()
})

test('a warning travels with the tables that it bears on, and an unknown code still shows', () => {
  const made = makeFit(withCatch(sound(), (cell) => (cell.year === 1990 ? [] : cell)))
  made.result.warnings.push({ code: 'constructor', message: 'From a later version.' })
  const view = fitView(made)
  expect(nodeById(view, 'table', 'mortality-by-year').caveat).toBe(
    `${displayOf('missing-catch-years').title}.`,
  )
  expect(nodeById(view, 'table', 'catchability-table').caveat).toBeUndefined()
  expect(wordsOf(view)).toContain('constructor From a later version.')
})

describe('the profile of τ', () => {
  test('reaches limits far above the estimate, at which a refit loses just the cutoff', () => {
    const stock = fishedStock({ years: 6, ages: 3, surveys: 1, sigma: 2, F: 0, omega: 0 })
    const model = { yearEffects: false, catchability: 'survey' }
    const { profile95, logLik } = fit(stock, model, { profile: true })
    expect(profile95[1]).toBeGreaterThan(1)
    const atLimit = fit(stock, { ...model, fix: { tau: profile95[1] } })
    expect(2 * (logLik - atLimit.logLik)).toBeCloseTo(PROFILE_CUTOFF, 2)
  })

  test('takes no failed refit for a limit, and says that they failed', () => {
    const warnings = spoiled(({ scan, best, design }) => ({
      scan: scan.map((peak) =>
        tauAt(design, peak.values) > tauAt(design, best.values) ? stalled(peak) : peak,
      ),
    }))
    expect(warnings.find(({ code }) => code === 'no-upper-limit').message).toMatch(/refits beyond it failed/)
  })
})

test('an AR(1) fit keeps the higher of two peaks in ρ, and its interval holds the other', async (context) => {
  needRealData(context)
  const { stock } = await loadStock(await readPaths([join(realDataFolder, 'csv/northern-shelf-haddock')]), {})
  const { logLik, profile95 } = fit(stock, { ar1: true }, { profile: true })
  expect(logLik).toBeGreaterThan(fit(stock).logLik)
  const drifting = fit(stock, { ar1: true, fix: { rho: 0.93, tau: 0.12 } })
  expect(2 * (logLik - drifting.logLik)).toBeLessThan(PROFILE_CUTOFF)
  expect(profile95[0]).toBeLessThan(0.12)
})

/** Where a value holds a number that is not finite, or shows one as text. */
function notNumbers(value, path = '') {
  if (typeof value === 'number') return Number.isFinite(value) ? [] : [path]
  if (typeof value === 'string') return /NaN|Infinity|undefined/.test(value) ? [path] : []
  return Object.entries(value ?? {}).flatMap(([key, part]) => notNumbers(part, `${path}.${key}`))
}

test('however poor the data, no result or view holds a NaN', () => {
  const anyOf = (choices) =>
    fc.record(
      Object.fromEntries(Object.entries(choices).map(([key, values]) => [key, fc.constantFrom(...values)])),
    )
  const truths = anyOf({
    years: [2, 4, 8],
    ages: [2, 4],
    surveys: [1, 2],
    tau: [0, 0.8],
    sigma: [0.02, 1.5],
    F: [0, 0.4, 2],
  })
  const models = anyOf({
    estimateM: [true, false],
    catchability: ['age', 'survey'],
    ar1: [false, true],
    likelihood: ['ml', 'reml'],
  })
  let unsound = 0
  const property = fc.property(truths, models, fc.nat(99), (truth, model, stream) => {
    let made
    try {
      made = makeFit(fishedStock(truth, stream), model)
    } catch (error) {
      return void expect(error).toBeInstanceOf(InputError)
    }
    unsound += Number(!made.result.identified)
    expect(notNumbers([made.result, fitView(made)])).toEqual([])
  })
  fc.assert(property, { seed: 1, numRuns: 30 })
  expect(unsound).toBeGreaterThan(5)
})

test('fixing every ω at 0 is the model without year effects, and is warned of as that', () => {
  const [fixedAtZero, without] = [{ fix: { omega: 0 } }, { yearEffects: false }].map((model) =>
    fit(noisy(), model),
  )
  expect(fixedAtZero.logLik).toBeCloseTo(without.logLik, 4)
  expect(fixedAtZero.warnings).toEqual(without.warnings)
  expect(fixedAtZero.withoutYearEffects).toBeUndefined()
  expect(warned(noisy(), { fix: { omega: { 'Survey 2': 0 } } })).toContainEqual({
    code: 'year-effects-off',
    message: expect.stringContaining('for "Survey 2", a year'),
  })
})

test('the profile of herring under AR(1) ends where it would slide to the peak that was passed over', async (context) => {
  needRealData(context)
  const { stock } = await loadStock(await readPaths([join(realDataFolder, 'lowestoft/nssh-2018')]), {})
  const { tau, warnings, profile, profile95 } = fit(stock, { ar1: true }, { profile: true })
  const codes = warnings.map(({ code }) => code)
  expect(tau).toBeCloseTo(0.071, 2)
  expect(codes).toContain('improper-peak')
  expect(codes.filter((code) => /higher-peak|year-effects-matter|no-upper-limit/.test(code))).toEqual([])
  expect(profile.filter(({ deviance }) => deviance <= 0).length).toBeLessThanOrEqual(2)
  expect(profile95[1]).toBeNull()
})
