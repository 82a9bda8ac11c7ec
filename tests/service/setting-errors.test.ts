import { forScreen } from '@shared/settings/labels'
import { describeProblem } from '@shared/stock/messages'
import { expect, test } from 'vitest'
import { createStock, problemOf, testService } from '../support/service'

const generator = { kind: 'fished', tau: 0.1, years: 8 }
const study = (design) => ['studies.start', { design: { generator, ...design } }]
const fit = (settings) => ['fits.run', { stockId: 1, settings, profile: false }]

test.for([
  [
    study({ generator: { ...generator, tau: [0.1, 3] } }),
    'generator.tau',
    '“True variation in mortality (τ)” must be at most 2',
  ],
  [study({ model: { fix: { tau: 0.1 } } }), 'fix.tau', 'Remove the fixed τ'],
  [
    study({ estimators: [{}, { name: 'Tied', model: { tieQFrom: 99 } }] }),
    'tieQFrom',
    'In “Tied”: Tied catchability: ',
  ],
  [
    fit({ model: { fix: { sigma: { A: 0 } } } }),
    'fix.sigma',
    '“Fixed survey noise (σ)” must be at least 0.01',
  ],
  [
    fit({ model: { fix: { sigma: { A: 1 } } } }),
    'fix.sigma',
    'Fixed survey noise (σ): the fit has no survey "A"',
  ],
  [fit({ model: { leaveOut: [{ survey: 'A' }] } }), 'leaveOut', 'Indices left out: '],
  [fit({ model: { catchTiming: 2 } }), 'catchTiming', '“Catch timing (κ)”'],
  [fit({ outer: 'pattern-search' }), 'gss-curvature', 'Use Curvature GSS'],
  [['plans.start', { from: 1, settings: { horizon: 0 } }], 'horizon', '“Years of extra effort”'],
  [
    ['plans.start', { from: { generator: { kind: 'paper', years: 1 } }, settings: {} }],
    'generator.years',
    '“Years”',
  ],
  [
    ['races.start', { on: { problems: ['beale'] }, settings: { methods: ['bfgs'], mostSeconds: 0 } }],
    'mostSeconds',
    '“Most seconds”',
  ],
])('%j names its key for a script, and its label for a screen', async ([[call, input], key, words]) => {
  const service = testService()
  await createStock(service)
  const problem = await problemOf(service, call, input)
  expect(describeProblem(problem)).toContain(key)
  expect(describeProblem(forScreen(problem))).toContain(words)
  expect(describeProblem(forScreen(problem))).not.toContain(key)
})
