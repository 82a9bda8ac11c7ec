import { textbookPValue } from '@shared/results/verdict'
import { fitView } from '@shared/runs/fit/view'
import { runView } from '@shared/runs'
import { figureToCsv, tableToCsv, tableToTsv } from '@shared/views/table-text'
import { expect, test } from 'vitest'
import { leadOf, makeFit, nodeById, nodesOf, seriesOf, simulatedStock, withResult, wordsOf } from './support'

const fit = makeFit()
const viewWith = (changes) => fitView(withResult(fit, changes))

test.for([
  [12, 'appears to vary'],
  [3.2, 'weak evidence'],
  [1, 'no clear evidence'],
])('a likelihood ratio of %s reads "%s"', ([likelihoodRatio, words]) => {
  const lead = leadOf(
    viewWith({ tau: 0.06349, tauAtBound: false, likelihoodRatio, profile95: [0.001, 0.1234] }),
  )
  expect(lead).toContain(words)
  expect(lead).toContain('the fitted τ is 0.0635 (uncalibrated 95% interval 0.001 to 0.123)')
})

test('the answer is provisional until calibrated, and then leads with the corrected τ', () => {
  const atBound = withResult(fit, { tau: 0.001, tauAtBound: true })
  expect(wordsOf(fitView(atBound))).toContain('Provisional until calibrated')
  const calibration = {
    ...{ tau: 0.236, interval95: [0.05, 0.61], pValue: 0.03, detectableTau: 0.29, replicates: 399 },
    ...{ monteCarloError: {}, curve: [], refits: 4000, failed: 0, seed: 1 },
  }
  const view = fitView({ ...atBound, calibration })
  expect(wordsOf(view)).not.toContain('Provisional')
  expect(nodesOf(view, 'facts')[0].items[0]).toMatchObject({
    value: '0.24',
    detail: 'corrected for bias; fitted 0.001, its bound',
  })
})

test('an interval without an upper limit says so', () => {
  expect(leadOf(viewWith({ profile95: [0.05, null] }))).toContain('0.050 or more')
})

test('τ at its bound is not offered as proof of constant mortality', () => {
  const view = viewWith({ tau: 0.001, tauAtBound: true, likelihoodRatio: 0, profile95: [0.001, 0.08] })
  expect(leadOf(view)).toContain('lower bound')
  expect(wordsOf(view)).toMatch(/not proof.*0\.080/)
})

test('τ is put in terms of survival, and doubted when it exceeds mortality itself', () => {
  expect(wordsOf(viewWith({ tau: 0.1 }))).toMatch(
    /average of 0\.20 a year.*10% below normal.*18% in one year in 40\.$/m,
  )
  expect(wordsOf(viewWith({ tau: 0.3 }))).toContain('above mortality itself')
})

test('the textbook p-value is half the tail of chi-square', () => {
  expect(textbookPValue(2.705543)).toBeCloseTo(0.05, 6)
  expect(textbookPValue(6.634897)).toBeCloseTo(0.005, 6)
  expect(textbookPValue(0)).toBe(1)
})

test.for([
  [{ converged: false }, 'did not converge'],
  [{ identified: false }, 'is not identified'],
  [{ impossible: true }, 'has an impossible mortality'],
])('a fit with %o says so wherever its numbers go', ([changes, words]) => {
  const view = viewWith(changes)
  const [tables, figures] = [nodesOf(view, 'table'), nodesOf(view, 'figure')]
  expect(Math.min(tables.length, figures.length)).toBeGreaterThan(5)
  const texts = [
    leadOf(view),
    view.subtitle,
    nodesOf(view, 'facts')[0].items[0].detail,
    ...tables.map(tableToCsv),
    ...tables.map(tableToTsv),
    ...figures.map(figureToCsv),
  ]
  for (const text of texts) expect(text.split('\n')[0]).toContain(words)
  expect(JSON.stringify(fitView(fit))).not.toContain(words)
})

test('a failed fit whose numbers are not finite can still be shown, as stored', () => {
  const stored = JSON.parse(
    JSON.stringify(withResult(fit, { converged: false, logLik: NaN, likelihoodRatio: NaN, tau: NaN })),
  )
  expect(nodesOf(fitView(stored), 'facts')[0].items.map(({ value }) => value)).toEqual(['–', '200'])
})

test('the fits with and without year effects are both shown, each with its own standing', () => {
  const withoutYearEffects = { ...fit.result.withoutYearEffects, tau: 0.4, converged: false }
  const { rows } = nodeById(viewWith({ withoutYearEffects }), 'table', 'year-effects')
  expect(rows.map((row) => [row[1], row.at(-1)])).toEqual([
    [fit.result.tau, 'Converged'],
    [0.4, 'The fit did not converge'],
  ])
})

test('years of negative mortality are marked', () => {
  const mortality = fit.result.mortality.map((year, index) => ({ ...year, negative: index === 3 }))
  const figure = nodeById(viewWith({ mortality }), 'figure', 'mortality')
  expect(seriesOf(figure, 'Negative').points).toMatchObject([{ x: 1984, y: mortality[3].mortality }])
})

test('the profile shows its cutoff and limits', () => {
  const { rules } = nodeById(fitView(fit), 'figure', 'profile').chart
  expect(rules.map(({ value }) => value)).toEqual([3.8415, ...fit.result.profile95])
})

test('simulated and outdated data are labelled, and notes are kept', () => {
  const run = {
    ...fit,
    data: { ...fit.data, latestVersion: 3 },
    id: 4,
    kind: 'fit',
    name: 'Base',
    notes: 'First\n\nSecond',
    createdAt: '2030-01-02T03:04:05Z',
  }
  const view = runView(run)
  expect(view.title).toBe('Simulated fished stock: Base')
  expect(view.subtitle).toMatch(/^Simulated.*edited since.*run 4, 2030-01-02$/)
  expect(wordsOf(view)).toContain('used version 1 of the stock; the newest is version 3')
  expect(view.sections[1].children.map(({ text }) => text)).toEqual(['First', 'Second'])
})

test('a stock labelled by cohort is shown by cohort', () => {
  const stock = simulatedStock()
  for (const table of [stock.catch, ...stock.surveys]) table.axis = 'cohort'
  const view = fitView(makeFit(stock))
  expect(nodeById(view, 'figure', 'residuals-1').chart.y.label).toBe('Cohort')
  expect(nodeById(view, 'table', 'numbers-table').columns[1]).toMatchObject({
    group: 'Cohort',
    title: '1976',
  })
})

test('a view is plain JSON, with rectangular tables and ids that do not repeat', () => {
  const view = fitView(fit)
  expect(JSON.parse(JSON.stringify(view))).toEqual(view)
  const tables = nodesOf(view, 'table')
  for (const { rows, columns } of tables) for (const row of rows) expect(row).toHaveLength(columns.length)
  const ids = [...tables, ...nodesOf(view, 'figure')].map(({ id }) => id)
  expect(new Set(ids).size).toBe(ids.length)
})
