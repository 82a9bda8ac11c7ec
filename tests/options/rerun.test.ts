import { fitSettingsSchema } from '@shared/settings/fit'
import { cohortSettingsSchema, resolveCohort } from '@shared/settings/cohort'
import { parametersOf } from '@shared/settings/parameters'
import { runView } from '@shared/runs'
import { expect, test } from 'vitest'
import { problemOf, testService } from '../support/service'
import { nodesOf } from '../views/support'
import { stockWithCovariates, storeStock, yearOf } from './support'

const stock = stockWithCovariates()
const year = (offset) => yearOf(stock, offset)

/** Some settings exclude each other, so it takes two fits to move them all. */
const CASES = [
  {
    model: {
      catchTiming: 0.3,
      estimateM: true,
      sigma: 'common',
      ar1: true,
      likelihood: 'reml',
      tieQFrom: { A: 4 },
      leaveOut: [{ survey: 'C' }, { year: year(3) }, { age: 1 }, { survey: 'B', year: year(9), age: 2 }],
      fix: {
        beta: { seals: 0.02 },
        omega: { B: 0.15 },
        q: [{ survey: 'A', age: 5, value: 1e-3 }],
        size: [{ cohort: year(5), value: 5000 }],
      },
    },
    inner: 'bfgs',
    level: 0.9,
    peels: 3,
  },
  {
    model: {
      anchor: 'initial',
      catchability: 'survey',
      yearEffects: false,
      leaveOut: [{ cohort: [-5, -4, -3, -2, -1, 0, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17, 18].map(year) }],
      fix: { tau: 0.1, M: 0.05, rho: 0.4, sigma: 0.25 },
    },
    outer: 'gss-curvature',
    innerTolerance: 1e-4,
  },
]

const keysOf = (objects) => [...new Set(objects.flatMap(Object.keys))].sort()

test('the cases move every setting from its default', () => {
  const movedFrom = (defaults) => (chosen) =>
    Object.fromEntries(Object.entries(chosen).filter(([key, value]) => value !== defaults[key]))
  const models = CASES.map(({ model }) => model)
  expect(keysOf(CASES.map(movedFrom(fitSettingsSchema.parse({}))))).toEqual(keysOf([fitSettingsSchema.shape]))
  expect(keysOf(models.map(movedFrom(resolveCohort({}, true))))).toEqual(
    keysOf([cohortSettingsSchema.omit({ family: true }).shape]),
  )
  expect(keysOf(models.map(({ fix }) => fix))).toEqual(parametersOf('cohort').sort())
})

test('a stored run refits to the same result, after an edit and in another store', async () => {
  const [service, colleague] = [testService(), testService()]
  const { id: stockId, choices } = await storeStock(service, stock)
  const runs = []
  for (const settings of CASES)
    runs.push(await service.call('fits.run', { stockId, settings, profile: true }))
  await service.call('stocks.revise', { id: stockId, files: [], choices: { ...choices, mortality: 0.4 } })
  const { name, base64 } = await service.call('projects.export', { stockId })
  await colleague.call('projects.import', { file: { name, base64 } })

  for (const { id, settings, result, data } of runs) {
    expect(result.converged).toBe(true)
    const again = await colleague.call('fits.rerun', { id })
    expect(again).toMatchObject({ settings, outdated: true, data: { hash: data.hash } })
    expect(again.result).toEqual({ ...result, seconds: expect.any(Number) })
  }
  expect((await problemOf(colleague, 'fits.rerun', { id: 99 })).code).toBe('not-found')

  const facts = nodesOf(runView(runs[0]), 'facts').flatMap(({ items }) => items)
  expect(Object.fromEntries(facts.map(({ label, value }) => [label, value]))).toMatchObject({
    'Yearly deviations (ε)': 'Autocorrelated, AR(1)',
    Likelihood: 'Restricted (REML)',
    'Fixed parameters': expect.stringContaining('β of "seals" = 0.02; ω of "B" = 0.15; q of "A" at age 5'),
    'Catchability tied': 'from age 4 in "A"',
    'Indices left out': `"C"; all surveys, year ${year(3)}; all surveys, age 1; "B", year ${year(9)}, age 2`,
  })
})
