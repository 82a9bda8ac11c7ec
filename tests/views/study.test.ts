import { STUDY_PRESETS, studyDesignSchema, expandScenarios } from '@shared/settings/study'
import { paperRow } from '@shared/runs/study/view/paper-table'
import { studyView } from '@shared/runs/study/view'
import { expect, test } from 'vitest'
import table1 from '../fixtures/reference/table1.json'
import { leadOf, makeStudy, nodeById, nodesOf, seriesOf, wordsOf } from './support'

const paper = { generator: { kind: 'paper', tau: 0.1 }, model: { preset: 'paper' } }
const repeated = (values, times) => values.flatMap((value) => Array(times).fill(value))

test('the printed and exact values are those of the reference', () => {
  const design = studyDesignSchema.parse(STUDY_PRESETS['paper-table-1'])
  expect(expandScenarios(design).map((truth) => paperRow(design, truth))).toEqual(
    table1.rows.map(({ paper: printed, ml }) => ({ printed, exact: ml })),
  )
})

test("only the paper's data and model are set beside its table", () => {
  const hasTable = (choices) =>
    nodeById(studyView(makeStudy(choices, [0.1])), 'table', 'paper-table') !== undefined
  expect(hasTable(paper)).toBe(true)
  expect(hasTable({ ...paper, model: {} })).toBe(false)
  expect(hasTable({ ...paper, model: { preset: 'paper', yearEffects: true } })).toBe(false)
  expect(hasTable({ ...paper, generator: { ...paper.generator, years: 21 } })).toBe(false)
})

test('agreement with the exact values is judged, not assumed', () => {
  const words = (estimates) => wordsOf(studyView(makeStudy(paper, estimates)))
  const atBound = repeated([0.001], 28)
  expect(words([...atBound, ...repeated([0.07, 0.107], 486)])).toContain('agrees with the exact values')
  expect(words([...atBound, ...repeated([0.08, 0.117], 486)])).toContain('differs from the exact values')
  expect(words(repeated([0.07, 0.102], 500))).toContain('differs from the exact values')
  expect(words([0.1, 0.09])).toContain('at least 100 fits')
})

test('failures are counted with their reasons, and left out of the shares', () => {
  const view = studyView(makeStudy(paper, [0.001, 0.08, 0.1, 0.139, 'No peak']))
  expect(leadOf(view)).toBe(
    'The mean estimate is 80% of the true τ, and 25% of fits find no variation at all.',
  )
  expect(nodeById(view, 'table', 'failures').rows).toEqual([['True τ = 0.1', 1, 'No peak']])
  const histogram = nodeById(view, 'figure', 'histogram-1')
  expect(seriesOf(histogram, 'At the bound').points[0].y).toBe(25)
  expect(seriesOf(histogram, 'Off the bound').points.reduce((sum, { y }) => sum + y, 0)).toBeCloseTo(75)
  expect(histogram.chart.rules[0].value).toBe(0.1)
})

test('each estimator has its reading, shared by those that read the same', () => {
  const study = makeStudy({ ...paper, estimators: [{}, {}, {}] }, [0.08])
  const [scenario] = study.scenarios
  const wordsWith = (means) => {
    scenario.estimators = means.map((mean, position) => ({ ...scenario, mean, name: 'ABC'[position] }))
    return wordsOf(studyView(study))
  }
  expect(wordsWith([0.08, 0.08, 0.08])).toContain('Every estimator: the mean estimate is 80%')
  expect(wordsWith([0.08, 0.1, 0.08])).toMatch(/“A” and “C”: the mean estimate is 80%.*\n.*“B”: .* is 100%/)
})

test("q by age is warned against in the paper's design alone", () => {
  const warns = (choices) => wordsOf(studyView(makeStudy(choices, [0.001]))).includes('hides τ')
  const designs = [{ ...paper, model: {} }, paper, { generator: { kind: 'fished', tau: 0.1 } }]
  expect(designs.map(warns)).toEqual([true, false, false])
})

test('a true τ of zero is reported as false alarms', () => {
  const view = studyView(makeStudy({ generator: { kind: 'paper', tau: 0 } }, [0.001, 0.001, 0.001, 0.037]))
  expect(leadOf(view)).toContain('25% of fits put τ above its bound')
})

test.for(['cancelled', 'interrupted', 'failed'])('a %s study marks its numbers as partial', (status) => {
  const view = studyView(makeStudy(paper, [0.1, 0.2], { status, total: 1000 }))
  for (const { caveat } of [...nodesOf(view, 'table'), ...nodesOf(view, 'figure')])
    expect(caveat).toContain('2 of 1,000 fits')
  expect(wordsOf(view)).toContain('Unfinished')
})

test('a study with no estimates yet shows no impossible number', () => {
  const view = studyView(makeStudy(paper, [], { status: 'running', finished: 0, seconds: 0 }))
  expect(leadOf(view)).toContain('Waiting')
  expect(JSON.parse(JSON.stringify(view))).toEqual(view)
  expect(JSON.stringify(view)).not.toMatch(/NaN|Infinity|undefined/)
})
