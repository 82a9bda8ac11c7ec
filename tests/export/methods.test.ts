import { spawnSync } from 'node:child_process'
import { command } from '@shared/report/command'
import { modelMethods } from '@shared/report/model-methods'
import { fitSettingsSchema } from '@shared/settings/fit'
import { resolveCohort } from '@shared/settings/cohort'
import { expect, test } from 'vitest'

const method = (choices, { mortalityIsKnown = true, covariates = [], name = 'run 1' } = {}) => ({
  name,
  model: resolveCohort(choices, mortalityIsKnown),
  mortalityIsKnown,
  covariates,
  optimisers: fitSettingsSchema.parse({}),
})
const equations = (...methods) =>
  modelMethods(methods).flatMap(({ kind, text }) => (kind === 'equation' ? text : []))

test('the paper’s model has none of the terms that it switches off', () => {
  expect(equations(method({ preset: 'paper' }, { mortalityIsKnown: false })).slice(0, 4)).toEqual([
    'z_{j,t} = M + ε_{t}',
    'ε_{t} ∼ Normal(0, τ^{2})',
    'N_{j,t+1} = (N_{j,t} − C_{j,t}) exp(−z_{j,t})',
    'log I_{j,s,t} = log q_{s} + (1 − f_{s}) log N_{j,t} + f_{s} log N_{j,t+1} + σ e_{j,s,t}',
  ])
})

test('a wider model has every term that it uses', () => {
  const wide = method(
    { ar1: true, catchTiming: 0.7, likelihood: 'reml', fix: { M: 0.1 } },
    { covariates: ['cod'] },
  )
  const [mortality, deviations, dynamics, surveys] = equations(wide)
  expect(mortality).toBe('z_{j,t} = m_{j,t} + M + Σ_{k} β_{k} x_{t,k} + ε_{t}')
  expect(deviations).toContain('ρ ε_{t−1}')
  expect(dynamics).toContain('C_{j,t} exp(−0.3 z_{j,t})')
  expect(surveys).toMatch(/q_\{s,a\}.*ω_\{s\}.*σ_\{s\}/)
  expect(JSON.stringify(modelMethods([wide]))).toMatch(/fixed at 0\.1.*\(cod\).*integrates out log q and β,/)
})

test('a second model is given only where it differs', () => {
  const [first, second] = [method({}), method({ ar1: true }, { name: 'run 2' })]
  expect(equations(first, second)).toEqual([...equations(first), equations(second)[1]])
  expect(modelMethods([first, first])).toEqual(modelMethods([first]))
})

test.skipIf(process.platform === 'win32')('a shell reads a command’s words back as they were', () => {
  const words = ["it's", '=1+1<script>', '$HOME `id` \\', 'blåkveite τ', '', '*']
  const value = { names: Array(12).fill('a,"b\', c\\'), tau: [0.1, 0.2] }
  const { text } = command('fit', [words, ['--model', value]])
  const { stdout } = spawnSync('sh', ['-c', `taufit() { printf '%s\\0' "$@"; }\n${text}`], {
    encoding: 'utf8',
  })
  const read = stdout.split('\0').slice(0, -1)
  expect(read.slice(0, -1)).toEqual(['fit', ...words, '--model'])
  expect(JSON.parse(read.at(-1))).toEqual(value)
  for (const line of text.split('\n')) expect(line.length).toBeLessThanOrEqual(100)
})
