import { expect, test } from 'vitest'
import { PAPER_DATA, workspace } from './support'

test('optimise lists its ids, stops at a target, and exits 0 whatever the reason', async () => {
  const { json, run } = workspace()
  const base = ['optimise', '--method', 'lbfgs', '--problem', 'extended-rosenbrock', '--n', '4']
  const [list, reached, limited] = await Promise.all([
    json('optimise', '--list'),
    json(...base, '--target', '1e-12', '--step-scale', '0.7'),
    run(...base, '--noise', '--seed', '3', '--most-evaluations', '5'),
  ])
  expect(list).toEqual({
    methods: expect.arrayContaining(['bfgs', 'hybrid-lbfgs-tn']),
    problems: expect.arrayContaining(['rosenbrock']),
  })
  expect(reached).toMatchObject({ reason: 'target', x: Array(4).fill(expect.closeTo(1, 4)) })
  expect(reached.f).toBeLessThanOrEqual(1e-12)
  expect(reached.gradients).toBe(reached.evaluations - 1)
  expect(limited).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/evaluation-limit[^]*without noise/),
  })
})

test.for([
  [['optimise', '--method', 'bfgs'], 'Give both --method and --problem'],
  [['optimise', '--method', 'bfgs', '--problem', 'wood', '--n', '5'], 'cannot have 5 variables'],
  [['fit', ...PAPER_DATA, '--outer', 'coordinate'], 'runs out of evaluations'],
])('%j is refused', async ([args, message]) => {
  expect(await workspace().run(...args)).toEqual({
    code: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  })
})
