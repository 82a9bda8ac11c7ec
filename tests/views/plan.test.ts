import { curveOf } from '@main/engine/plan/power'
import { resolveCohort } from '@shared/settings/cohort'
import { planDesignSchema, planSettingsSchema } from '@shared/settings/plan'
import { planView } from '@shared/runs/plan/view'
import { expect, test } from 'vitest'
import { leadOf, nodeById, nodesOf, wordsOf } from './support'

/** Each lever has one point beyond today's, with this chance. */
function viewOf({ today, years = today, surveys = today, cv = today, error = 0.02, tau = 0.1 }) {
  const point = (value, power) => ({ value, power, error: power === null ? null : error, failed: 0 })
  const curve = (from, to, power, round) => curveOf([point(from, today), point(to, power)], round)
  const result = {
    model: resolveCohort({}, true),
    today: point(tau, today),
    tau: curveOf([point(0.05, 0.2), point(0.3, 0.99)]),
    years: curve(0, 20, years, Math.ceil),
    surveys: curve(0, 2, surveys, Math.ceil),
    cv: curve(1, 0.5, cv),
    dataSets: 1000,
    failed: 0,
    seconds: 1,
  }
  const source = { design: planDesignSchema.parse({ generator: { kind: 'fished' } }) }
  const settings = planSettingsSchema.parse({ tau, replicates: 100 })
  return planView({ source, settings, result, appVersion: '9.9.9' }, 'A plan')
}
const tilesOf = (view) =>
  Object.fromEntries(nodesOf(view, 'facts')[0].items.map(({ label, value }) => [label, value]))

test('no more data are needed only if the whole band is above 80%', () => {
  const view = viewOf({ today: 0.85 })
  expect(leadOf(view)).toMatch(/85% \(Monte Carlo range 81% to 89%\), so no more data are needed/)
  expect(tilesOf(view)['More years for 80%']).toBe('None needed')
  expect(wordsOf(view)).not.toContain('leaves this open')
})

test('a chance within its error of 80% is left open, with what to do', () => {
  const view = viewOf({ today: 0.84, years: 1, error: 0.05 })
  expect(leadOf(view)).toMatch(/leaves it open whether more data are needed\..* takes at most 8 more years\./)
  expect(JSON.stringify(view)).not.toMatch(/no more data are needed|None needed/)
  // The band must shrink from 9.8 points to 4, which takes (9.8 / 4)² times the 100 replicates.
  expect(wordsOf(view)).toContain('again with 700 replicates')
  expect(tilesOf(view)).toMatchObject({
    'More years for 80%': 'At most 8',
    'More surveys for 80%': 'Undecided',
  })
  expect(wordsOf(viewOf({ today: 0.801, error: 0.05 }))).toMatch(/may not settle it\. .* try more years/)
})

test('an effort is a range, and falls short only if its whole band does', () => {
  const view = viewOf({ today: 0.3, years: 0.95, surveys: 0.78, cv: 0.5 })
  expect(leadOf(view)).toContain(
    'reaching 80% takes 15 to 17 more years. It is too close to call whether 80% is reached with 2 more surveys. No other way that was tried does it: not a 50% lower CV.',
  )
  expect(Object.values(tilesOf(view)).slice(2)).toEqual(['16', 'Undecided', 'Not reached'])
  expect(wordsOf(view)).toContain('again with 400 replicates')
  expect(tilesOf(viewOf({ today: 0.3, years: 0.82 }))['More years for 80%']).toBe('Perhaps 20')
  expect(leadOf(viewOf({ today: 0.3, cv: 0.95 }))).toContain('takes a 36% to 42% lower CV')
  expect(leadOf(viewOf({ today: 0.3 }))).toContain(
    'Nothing that was tried reaches 80%: not 20 more years, and not 2',
  )
})

test('rough curves and failures are told of', () => {
  expect(wordsOf(viewOf({ today: 0.3, error: 0.11 }))).toMatch(/curves are rough.*11 points/)
  expect(wordsOf(viewOf({ today: 0.3 }))).not.toContain('rough')
  expect(leadOf(viewOf({ today: null }))).toContain('could not be refitted')
})

test.for([0, 0.001])('a plan for τ = %d counts false alarms, and seeks no effort', (tau) => {
  const view = viewOf({ today: 0.06, tau })
  expect(leadOf(view)).toContain('every detection is a false alarm')
  expect(Object.keys(tilesOf(view))).toEqual(['False alarms', 'Detectable τ'])
  expect(nodeById(view, 'figure', 'power-years').chart).toMatchObject({
    y: { label: 'Chance of a false alarm (%)' },
    rules: [{ value: 5 }],
  })
})

test('a lever whose refits all failed has no result, which is not the same as falling short', () => {
  expect(tilesOf(viewOf({ today: null }))['More surveys for 80%']).toBe('No result')
})
