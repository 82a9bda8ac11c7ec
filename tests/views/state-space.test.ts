import { renderReport } from '@main/export'
import { viewText } from '@main/hosts/cli/view-text'
import { fitName } from '@main/service/run-names'
import { composeReport, flatten } from '@shared/report/document'
import { aicStandings } from '@shared/results/aic'
import { compareView } from '@shared/runs/compare'
import { comparisonManuscript } from '@shared/runs/compare/report'
import { draftManuscript } from '@shared/runs/fit/report'
import { fitView } from '@shared/runs/fit/view'
import { fitSettingsSchema } from '@shared/settings/fit'
import { strFromU8, unzipSync } from 'fflate'
import { describe, expect, test } from 'vitest'
import { AUTUMN, EGGS, fit, simulated, SPRING } from '../engine/state-space/support'
import { leadOf, makeFit, nodeById, nodesOf, seriesOf, withResult, wordsOf } from './support'

const stock = { ...simulated().stock, configurations: undefined }
const cohort = makeFit(stock)
const COHORT_NOTICE = { code: 'plus-group', severity: 'info', message: 'The plus group is dropped.' }
const READING_NOTICE = { code: 'file-set-aside', severity: 'info', message: 'A file is set aside.' }

function stateSpace(model = {}, own = stock) {
  return {
    ...cohort,
    data: { ...cohort.data, stock: own, notices: [READING_NOTICE, COHORT_NOTICE] },
    settings: fitSettingsSchema.parse({ model: { family: 'state-space', ...model } }),
    result: fit(own, model),
  }
}

const PLAIN = { preset: 'assessment' }
const usual = stateSpace()
const assessment = stateSpace(PLAIN)
const varying = stateSpace({ ...PLAIN, deviations: 'proportional' })
const elaborate = stateSpace({
  ...PLAIN,
  fix: { tau: 0.05, rhoAge: 0.5, mLevel: 1.5 },
  varyingAges: [2, 4],
  structure: {
    file: 'mine.cfg',
    ignored: ['$fracMixF (heavy tails in the steps of F)'],
    recruitment: 'mean',
    recruitmentBreaks: [2018],
    fGroups: [0, 1, 2, 3, 3, 3, 3, 3],
    catchScaling: [2014, 2015].map((year) => ({ year, groups: Array(8).fill(0) })),
    fleets: {
      [SPRING]: {
        errors: 'ar',
        distanceGroups: [0, 0, 0, 0, 0, null, null, null],
        sigmaGroups: [5, 6, 6, 6, 6, 6, null, null],
      },
      [AUTUMN]: { sigmaGroups: [6, 6, 6, 6, 6, 6, 7, 7] },
    },
  },
})

const asRuns = (...fits) => fits.map((one, at) => ({ ...one, id: at + 1, kind: 'fit', name: fitName(one) }))
const tilesOf = (view) =>
  Object.fromEntries(nodesOf(view, 'facts')[0].items.map(({ label, value }) => [label, value]))
const textOf = (manuscript, id) =>
  flatten(manuscript.sections.find((one) => one.id === id).children)
    .map(({ text, title }) => text ?? title)
    .join('\n')

describe('the view of a state-space fit', () => {
  test('is provisional until calibrated, and gives τ on both scales', () => {
    const view = fitView(usual)
    const { logMortalitySd, mLevel } = usual.result
    expect(wordsOf(view)).toContain('Provisional until calibrated')
    expect(tilesOf(view)).toMatchObject({
      'SD of log M': logMortalitySd.toPrecision(2),
      'Level of mortality (L)': mLevel.toPrecision(3),
    })
  })

  test('warns that a finding has not met its rivals only if it has not', () => {
    const found = (one) => wordsOf(fitView(withResult(one, { likelihoodRatio: 9, tauAtBound: false })))
    expect(found(varying)).toMatch(
      /leaves out year effects in the surveys, drift .* a wrong level of mortality/,
    )
    expect(found(usual)).not.toContain('leaves out')
  })

  test('without deviations, is the assessment and shows no τ', () => {
    const view = fitView(assessment)
    expect(leadOf(view)).toMatch(/^This is the assessment as it stands.* not tested\.$/)
    expect(JSON.stringify(view)).not.toContain('τ')
    // The spring survey runs a year past the catch.
    expect(Object.keys(tilesOf(view)).slice(0, 2)).toEqual([
      'SSB in 2025',
      expect.stringMatching(/^Mean F, ages \d–\d, in 2024$/),
    ])
  })

  test('draws each series with its own band', () => {
    const view = fitView(usual)
    const { ssb, meanF, recruits, drifts } = usual.result
    const drawn = {
      ssb,
      'mean-f': meanF,
      recruits,
      'drift-catch': drifts[0].years,
      'drift-1': drifts[1].years,
    }
    for (const [id, years] of Object.entries(drawn)) {
      const [line, band] = nodeById(view, 'figure', id).chart.series
      expect(line.points.map(({ y }) => y)).toEqual(years.map(({ estimate }) => estimate))
      expect(band.points).toEqual(years.map(({ year, low, high }) => ({ x: year, y: low, high })))
    }
    expect(nodeById(view, 'figure', 'fitted-3')).toMatchObject({
      title: expect.stringContaining(EGGS),
      caption: 'An index of SSB, without ages.',
    })
  })

  test('shows mortality by age against the assumed', () => {
    const view = fitView(elaborate)
    const byYear = nodeById(view, 'figure', 'mortality-by-year-and-age')
    expect(byYear.chart.series.map(({ label }) => label)).toEqual(['Age 2', 'Age 3', 'Age 4'])
    const [fitted, assumed] = ['Fitted', 'Assumed'].map(
      (label) => seriesOf(nodeById(view, 'figure', 'mortality-at-age'), label).points,
    )
    expect(fitted[0].y / assumed[0].y).toBeCloseTo(1.5, 10)
  })

  test('without weights, gives numbers and says why', () => {
    const view = fitView(stateSpace(PLAIN, { ...stock, biology: undefined }))
    expect(nodeById(view, 'figure', 'ssb')).toBeUndefined()
    expect(nodeById(view, 'figure', 'total-numbers')).toBeDefined()
    expect(wordsOf(view)).toContain('no stock weights or maturity')
  })

  test('names every fleet, age and year that shares a parameter', () => {
    const view = fitView(elaborate)
    const labels = (id) => nodeById(view, 'table', id).rows.map(([label]) => label)
    expect(labels('parameters')).toEqual(
      expect.arrayContaining([
        `Observation error (σ): ${SPRING}, ages 2–6; ${AUTUMN}, ages 1–6`,
        `Observation error (σ): ${EGGS}`,
        'Error in survival (s): ages 2–8',
        'Median recruits of a period: 2019–2025',
      ]),
    )
    expect(labels('catch-scales')).toEqual(['2014–2015, ages 1–8'])
    const [[, correlation, distance]] = nodeById(view, 'table', 'error-correlations').rows
    expect(correlation).toBeCloseTo(0.5 ** distance, 12)
  })

  test("has its own notices and the reader's, but not the cohort model's", () => {
    const text = JSON.stringify(fitView(elaborate))
    expect(text).toContain(READING_NOTICE.message)
    expect(text).toContain(JSON.stringify(elaborate.result.notices[0].message))
    expect(text).not.toContain(COHORT_NOTICE.message)
    expect(text).not.toContain('survey indices')
  })

  test('says on every table and figure that settings are ignored', () => {
    const view = fitView(elaborate)
    for (const { caveat } of [...nodesOf(view, 'table'), ...nodesOf(view, 'figure')])
      expect(caveat).toContain('configuration is ignored')
    const compared = nodeById(compareView(asRuns(usual, elaborate)), 'table', 'estimates')
    expect(compared.rows[1].at(-1)).toContain('SAM settings ignored')
  })

  test('fits a terminal', () => {
    for (const view of [fitView(elaborate), compareView(asRuns(usual, elaborate))]) {
      const lines = viewText(view, 80).split('\n')
      expect(lines.filter((line) => line.replace(/\p{Mn}/gu, '').length > 80)).toEqual([])
    }
  })
})

test('a cohort fit points to the state-space model only if its mortality cannot be', () => {
  const withYears = (negative) =>
    withResult(cohort, { mortality: cohort.result.mortality.map((year) => ({ ...year, negative })) })
  const points = (one) => wordsOf(fitView(one)).includes('Try the state-space model')
  expect(
    [withYears(false), withYears(true), withResult(withYears(false), { impossible: true })].map(points),
  ).toEqual([false, true, true])
})

test('names say the family, and what differs from its preset', () => {
  expect([usual, assessment, varying].map(fitName)).toEqual([
    'State-space model',
    'State-space assessment',
    'Assessment, proportional deviations',
  ])
})

describe('a comparison', () => {
  const runs = asRuns(assessment, varying, usual, cohort, elaborate)

  test('ranks only likelihoods that are comparable, and says why not', () => {
    const standings = aicStandings(runs)
    expect(standings[0].aic).toBeCloseTo(
      2 * (assessment.result.parameterCount - assessment.result.logLik),
      10,
    )
    expect(standings.map(({ group, reason }) => group ?? reason)).toEqual([
      1,
      1,
      expect.stringContaining('prior on the level'),
      expect.stringContaining('only sound cohort fit'),
      expect.stringContaining('flat prior'),
    ])
    const fewer = withResult(varying, { fitted: varying.result.fitted.slice(1) })
    expect(aicStandings(asRuns(assessment, fewer))[1].reason).toContain('catches or survey indices')
  })

  test("overlays both families, with the cohort model's F over the same ages", () => {
    const view = compareView(asRuns(assessment, cohort))
    const linesOf = (id) => nodeById(view, 'figure', id).chart.series.filter(({ mark }) => mark === 'line')
    expect(['ssb', 'mean-f', 'recruits', 'mortality'].map((id) => linesOf(id).length)).toEqual([1, 2, 2, 2])
    const [first, last] = assessment.result.model.structure.meanFAges
    const { x, y } = linesOf('mean-f')[1].points[3]
    const rates = cohort.result.fishingMortality.filter(
      ({ year, age }) => year === x && age >= first && age <= last,
    )
    expect(y).toBeCloseTo(rates.reduce((sum, { value }) => sum + value, 0) / rates.length, 12)
    expect(wordsOf(view)).toContain('Run 2 has no SSB')
    expect(nodeById(view, 'table', 'differences').rows).toEqual(
      expect.arrayContaining([
        ['Model', 'State-space', '● Cohort'],
        ['Drift in the catch (η)', 'Off', '● Not in this model'],
      ]),
    )
  })

  test('keeps a void fit from flattening the others', () => {
    const view = compareView(asRuns(assessment, withResult(cohort, { identified: false })))
    expect(nodeById(view, 'figure', 'recruits').chart.series.map(({ mark }) => mark)).toEqual([
      'line',
      'band',
    ])
    expect(wordsOf(view)).toContain('The figures leave out run 2')
  })

  test('has the methods of each family', () => {
    const manuscript = comparisonManuscript(runs.slice(2), () => ({}))
    expect(textOf(manuscript, 'methods')).toMatch(
      /^The cohort model[^]*The state-space model[^]*Where run 5 differs[^]*There is no drift/,
    )
    expect(textOf(manuscript, 'references')).toMatch(/Skaug[^]*Nielsen, A\. and Berg/)
  })
})

describe('the report', () => {
  const reports = [assessment, usual, elaborate].map((one) => draftManuscript(one, 'A fit'))

  test.for([
    ['M_{a,t} = m_{a,t}\n', [true, false, false]],
    ['M_{a,t} = L m_{a,t} exp(τ u_{t} / (L m̄))', [false, true, false]],
    ['τ u_{a,t}', [false, false, true]],
    ['normal prior on log L with mean 0 and standard deviation 0.5', [false, true, false]],
    ['η v_{t}', [false, true, false]],
    ['ω^{2}', [false, true, false]],
    ['log k_{a,t}', [false, false, true]],
    ['Normal(log R_{t−1}', [true, true, false]],
    ['goes on without $fracMixF', [false, false, true]],
    ['likelihood ratio', [false, true, false]],
  ])('has %j in its methods only if the fit does', ([words, expected]) => {
    expect(reports.map((one) => textOf(one, 'methods').includes(words))).toEqual(expected)
  })

  test('cites correlated errors only where there are some', () => {
    const authors = reports.map((one) => textOf(one, 'references').match(/^\w+/gm))
    expect(authors).toEqual([['Nielsen'], ['Nielsen'], ['Berg', 'Nielsen']])
  })

  test('is written in every format', async () => {
    const report = composeReport(reports[1], { sections: ['answer', 'methods', 'parameters'] })
    const written = async (format) => Buffer.from(await renderReport(report, format))
    for (const format of ['html', 'csv']) expect(String(await written(format))).toContain('Error in survival')
    expect(String(await written('tex'))).toContain('L \\={m}')
    expect(String((await written('pdf')).subarray(0, 4))).toBe('%PDF')
    for (const format of ['docx', 'xlsx', 'zip']) {
      const parts = Object.values(unzipSync(await written(format)))
      expect(parts.some((part) => strFromU8(part).includes('Error in survival'))).toBe(true)
    }
  })
})
