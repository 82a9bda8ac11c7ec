import { tauToStudy } from '@shared/runs/fit/view/as-source'
import { studyView } from '@shared/runs/study/view'
import { expect, test } from 'vitest'
import { leadOf, makeStudy, nodeById, nodesOf, wordsOf } from './support'

const sourceOf = (finding, tau, provisional, fittedTau) => ({
  stock: 'Cod',
  run: 'Default model',
  mortalityIsKnown: true,
  identified: true,
  verdict: { finding, tau, provisional },
  fittedTau,
})
const CALIBRATED = sourceOf('varies', 0.22079, false, 0.063553)
const AT_BOUND = sourceOf('not-detected', 0.001, true, 0.001)

function viewOf(tau, source) {
  const study = makeStudy(
    { generator: { kind: 'fit', run: 1, tau }, measure: ['power'] },
    [0.001, 0.001, 0.001, 0.2],
    { source },
  )
  for (const scenario of study.scenarios) scenario.power = scenario.truth.tau > 0.002 ? 0.7 : 0.04
  return studyView(study)
}

test('a study starts from the headline τ, or without one from where the fit ended', () => {
  const others = [
    sourceOf('varies', 0.12345, true, 0.12345),
    sourceOf('not-tested', null, false, 0.12345),
    sourceOf('void', null, false, 1.2345),
  ]
  expect([CALIBRATED, AT_BOUND, ...others].map(tauToStudy)).toEqual([0.22, 0.001, 0.123, 0.12345, 1.23])
})

test.for([
  [0.22, 'the corrected τ'],
  [0.063553, 'the fitted τ'],
  [[0.22, 0.0636, 0.1], 'the fitted τ, the corrected τ and other values'],
  [0.1, 'another value'],
])('a true τ of %j is named', ([tau, words]) => {
  expect(wordsOf(viewOf(tau, CALIBRATED))).toContain(
    `The fit’s τ is 0.22, corrected for bias, and its fitted τ is 0.0636. This study simulates from ${words}.`,
  )
})

test.for([0, 0.001, 0.0010004])(
  'a true τ of %d is constant mortality, and its rejections are false alarms',
  (tau) => {
    const view = viewOf(tau, AT_BOUND)
    expect(leadOf(view)).toBe(
      'Where mortality is constant, 25% of fits put τ above its bound, and the mean estimate is 0.051. A test at 5% raises a false alarm in 4%.',
    )
    expect(wordsOf(view)).toContain('give it a τ that would matter')
    expect(JSON.stringify(view)).not.toContain('Power')
  },
)

test('power and false alarms have their own columns, and the curve tells them apart', () => {
  const view = viewOf([0.001, 0.1], AT_BOUND)
  const { columns, rows } = nodeById(view, 'table', 'measures')
  const column = (name) => rows.map((row) => row[columns.findIndex(({ title }) => title === name)])
  expect([column('Power (%)'), column('False alarms (%)')]).toEqual([
    [null, 70],
    [4, null],
  ])
  expect(nodeById(view, 'figure', 'power').caption).toContain('false alarm')
  expect(leadOf(view)).toMatch(
    /is 51% of the true τ.*detects the variation in 70%, and raises a false alarm in 4%/,
  )
})

test('a true τ just above the bound is not divided by', () => {
  expect(leadOf(viewOf(0.003, AT_BOUND))).toContain('The mean estimate is 0.051 for a true τ of 0.003,')
})

test.for([
  [sourceOf('void', null, false, 0.5), 'gives no finding'],
  [{ stock: 'Cod', run: 'An early run', mortalityIsKnown: true, identified: false }, 'is not identified'],
])('a study of a void fit says so on every table and figure', ([source, reason]) => {
  const view = viewOf(0.5, source)
  expect(wordsOf(view)).toContain(`The fit behind this study ${reason}`)
  for (const { caveat } of [...nodesOf(view, 'table'), ...nodesOf(view, 'figure')])
    expect(caveat).toContain(reason)
})

test.for([false, true])(
  'a study says so if its test is not that of the verdict (calibrated: %s)',
  (calibrate) => {
    const design = { generator: { kind: 'fit', run: 1, tau: 0.22 }, estimators: [{ calibrate }] }
    const words = wordsOf(studyView(makeStudy(design, [0.001, 0.2], { source: CALIBRATED })))
    expect(words.includes('A verdict uses the corrected τ and the calibrated test')).toBe(!calibrate)
  },
)
